// All that CI checks. The last line counts each test, and each other check as one.
import { installDependencies, runNpm } from './project.mjs';
import { Tally } from './tally.mjs';

const tally = new Tally();
tally.check('dependencies', installDependencies);
tally.collect(
  'npm test',
  (file) => runNpm(['test'], { env: { ...process.env, MDP_TALLY_FILE: file } }),
  (counts) => counts,
);
tally.check('linter', () => runNpm(['run', 'lint']));
tally.check('type checker', () => runNpm(['run', 'typecheck']));
tally.vitest('installs', 'test/installs/vitest.config.ts');
tally.finish();

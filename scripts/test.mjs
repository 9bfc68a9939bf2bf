// `npm test`: installs, builds, packs, and runs all tests, those in a real editor among them.
import fs from 'node:fs';
import { main, runNode } from './project.mjs';
import { Tally } from './tally.mjs';

await main(() => {
  runNode(['scripts/build.mjs']);
  runNode(['scripts/package.mjs']);
  const tally = new Tally();
  tally.vitest('unit tests', 'vitest.config.ts');
  tally.vitest('editor tests', 'test/editor/vitest.config.ts');
  if (process.env.MDP_TALLY_FILE) fs.writeFileSync(process.env.MDP_TALLY_FILE, JSON.stringify(tally));
  tally.finish();
});

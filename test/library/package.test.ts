// The built library, used as a package from a program of its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { inProject, runNode, runTool } from '../../scripts/project.mjs';

const EXAMPLES = [...fs.readFileSync('docs/library.md', 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(
  ([, code]) => code,
);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mdp library é-'));

beforeAll(() => {
  runNode(['scripts/build.mjs', 'library', 'types']);
  const installed = path.join(folder, 'node_modules/mdp-lang');
  const isLibrary = (file: string) => /^(?:$|index\.|types)/.test(path.relative(inProject('dist'), file));
  fs.cpSync(inProject('dist'), path.join(installed, 'dist'), { recursive: true, filter: isLibrary });
  fs.copyFileSync(inProject('package.json'), path.join(installed, 'package.json'));
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

function output(code: string, name = 'program.mjs') {
  fs.writeFileSync(path.join(folder, name), code);
  const { status, stdout, stderr } = spawnSync(process.execPath, [name], { cwd: folder, encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, '']);
  return stdout.trimEnd().split('\n');
}

it.each(EXAMPLES)('prints what example %# of the manual says', (code) => {
  expect(output(code)).toEqual(Array.from(code.matchAll(/\/\/ → (.*)/g), ([, line]) => line));
});

it('has declarations under which the examples compile, and a wrong option does not', () => {
  const wrong = "import { solve } from 'mdp-lang';\n// @ts-expect-error\nvoid solve('', { criterion: 'best' });\n";
  const files = [...EXAMPLES.map((code, index) => [`example${index}.mts`, code]), ['a.mts', wrong], ['b.cts', wrong]];
  for (const [name, code] of files) fs.writeFileSync(path.join(folder, name), code);
  const flags = ['--strict', '--noEmit', '--module', 'node16', '--target', 'es2022'];
  expect(runTool('typescript', 'tsc', [...flags, ...files.map(([name]) => name)], { cwd: folder, stdio: 'pipe' })).toBe(
    '',
  );
});

it('exports just what the manual names, also to `require`', () => {
  expect(output("console.log(Object.keys(require('mdp-lang')).sort().join(' '))", 'program.cjs')).toEqual([
    'ModelError RequestError UndecidedError check evaluate load simulate solve spectrum toNumber',
  ]);
});

it('answers from a worker as from the thread itself, and keeps the classes of errors', () => {
  const code = `
    const { load, solve, ModelError, RequestError } = require('mdp-lang');
    const text = 'state s(x in 0..199999) { action a reward sqrt(2) -> s(x) }' + ' '.repeat(200000);
    (async () => {
      let ticks = 0;
      const timer = setInterval(() => ticks++, 1);
      const model = await load(text);
      const { states } = await solve(model, { discount: 0.5 });
      clearInterval(timer);
      console.log(states.length, states[7].value.toFixed(9), ticks > 0);
      await solve(model, { arithmetic: 'exact' }).catch((error) => console.log(error instanceof RequestError));
      await load(text + '}').catch((error) => console.log(error instanceof ModelError, error.diagnostics[0].code));
    })();`;
  expect(output(code, 'program.cjs')).toEqual([`200000 ${(2 * Math.SQRT2).toFixed(9)} true`, 'true', 'true syntax']);
});

it('checks a folder of models against its list, and counts a wrong value as wrong', () => {
  const checks = [
    { criterion: 'total', sense: 'min', derivedReward: 'step', targetLabel: '1', state: 0, value: '4' },
    { criterion: 'discounted', discount: 0.5, derivedReward: 'step', state: 1, value: '2.0000001', tolerance: 1e-6 },
    { criterion: 'average', derivedReward: 'step', state: 0, value: '1000000000001/1000000000000' },
    { criterion: 'total', derivedReward: 'step', targetLabel: '1', state: 0, value: 'Infinity' },
  ];
  fs.writeFileSync(path.join(folder, 'm.tra'), '2 2 3\n0 0 0 0.75\n0 0 1 0.25\n1 0 1 1\n');
  fs.writeFileSync(path.join(folder, 'expected.json'), JSON.stringify([{ files: ['m.tra'], states: 2, checks }]));
  const { status, stdout } = spawnSync(process.execPath, ['scripts/check-answers.mjs', folder], { encoding: 'utf8' });
  expect([status, ...stdout.match(/^\w+/gm)!]).toEqual([1, 'ok', 'ok', 'WRONG', 'WRONG', '2']);
});

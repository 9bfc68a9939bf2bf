// The npm package, installed outside the checkout. test/editor does the same with the .vsix.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node.js';
import { inProject, manifest, ROOT, run, runNode, runNpm, runTool } from '../../scripts/project.mjs';
import { LspEditor } from '../support/lsp-editor.js';
import { scratchFolder } from '../support/scratch.js';

const home = scratchFolder();
afterAll(() => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

const MODEL = 'täxi cab.mdp';
const taxicab = fs.readFileSync(inProject('test/cases/taxicab.mdp'), 'utf8');

function tarball() {
  runNpm(['pack', '--pack-destination', home], { stdio: 'pipe' });
  return path.join(home, `${manifest.name}-${manifest.version}.tgz`);
}

/** A repository of the project's files as they are now, committed or not. */
function gitUrl() {
  const repository = path.join(home, 'dépôt git');
  const git = (...args: string[]) =>
    run('git', [`--git-dir=${repository}`, `--work-tree=${ROOT}`, ...args], { stdio: 'pipe' });
  run('git', ['init', '--bare', repository], { stdio: 'pipe' });
  git('add', '--all');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  git(...settings.flatMap((setting) => ['-c', setting]), 'commit', '--no-verify', '--message=Test');
  return `git+${pathToFileURL(repository)}`;
}

describe.each([
  { source: 'the tarball', make: tarball },
  { source: 'a git URL', make: gitUrl },
])('installed from $source', ({ source, make }) => {
  const project = path.join(home, `thèse, ${source}`);
  const installed = path.join(project, 'node_modules', manifest.name);
  const there = { cwd: project, stdio: 'pipe' };
  const write = (name: string, text: string) => fs.writeFileSync(path.join(project, name), text);

  beforeAll(() => {
    fs.mkdirSync(project);
    write('package.json', '{ "private": true }');
    write(MODEL, taxicab);
    // Through the environment, these also reach the install that npm runs inside its clone.
    const env = { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    runNpm(['install', '--prefix', project, '--no-fund', make()], { ...there, env });
  });

  it('solves a model with the mdp command', () => {
    const output = runNpm(['exec', '--prefix', project, '--no', '--', 'mdp', 'solve', MODEL, '--json'], there);
    const { states } = JSON.parse(output);
    expect(states.map(({ action }) => action)).toEqual(['stand', 'stand', 'stand']);
    expect(states[0].coefficients[0]).toBe('1588/119');
  });

  it('serves an editor, with links to its own copy of the manual', async () => {
    const server = spawn(process.execPath, [path.join(installed, manifest.bin.mdp), 'lsp', '--stdio']);
    const ended = once(server, 'exit');
    try {
      const editor = new LspEditor(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
      const model = await (await editor.initialize()).solved(taxicab);
      expect((await model.marked()).filter((line) => line.includes('✓'))).toEqual(
        Array(3).fill(expect.stringContaining('action stand')),
      );
      model.edit('C : 5/8', 'C : 4/8');
      const [{ codeDescription }] = (await model.diagnostics())!;
      expect(fs.readFileSync(fileURLToPath(codeDescription!.href), 'utf8')).toContain('probability-sum');
    } finally {
      server.stdin.end();
      await ended;
    }
  });

  it.each([
    ['use.mjs', "import * as mdp from 'mdp-lang';"],
    ['use.cjs', "const mdp = require('mdp-lang');"],
  ])('solves a model with the library, from %s', (name, load) => {
    const use = `mdp.solve(${JSON.stringify(taxicab)}).then(({ states: [a] }) => console.log(a.action, a.coefficients[0]));`;
    write(name, `${load}\n${use}`);
    expect(runNode([name], there).trim()).toBe('stand 1588/119');
  });

  it('declares the types of the library, for import and for require', () => {
    const use = "import { solve } from 'mdp-lang';\n// @ts-expect-error: a model is no number\nvoid solve(1);\n";
    for (const name of ['use.mts', 'use.cts']) write(name, use);
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
    expect(runTool('typescript', 'tsc', [...flags, 'use.mts', 'use.cts'], there)).toBe('');
  });

  it('holds its licence and notices, and no sources, tests or other packages', () => {
    expect(fs.readdirSync(installed).sort()).toEqual([
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'examples',
      'package.json',
    ]);
    expect(fs.readFileSync(path.join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(/^commander /m);
    expect(fs.readdirSync(path.dirname(installed)).filter((name) => !name.startsWith('.'))).toEqual([manifest.name]);
  });
});

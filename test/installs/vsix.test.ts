// What the .vsix holds. test/editor installs and runs it.
import { listFiles, PackageManager } from '@vscode/vsce';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { inProject, manifest, VSIX } from '../../scripts/project.mjs';

const STAGE = inProject('out/extension');
const files = await listFiles({ cwd: STAGE, packageManager: PackageManager.None });

it('is under 3 MB', () => {
  expect(fs.statSync(VSIX).size).toBeLessThan(3_000_000);
});

it('holds every file that its manifest names, and its licence', () => {
  const named = JSON.stringify([manifest.icon, manifest.main, manifest.browser, manifest.contributes])
    .match(/(?<=")[\w./-]+\.(c?js|json|code-snippets|md|png|svg)(?=")/g)!
    .map((file) => path.posix.normalize(file));
  expect(files).toEqual(expect.arrayContaining([...named, 'LICENSE', 'README.md', 'docs/diagnostics.md']));
});

it('holds no sources, tests or command line', () => {
  expect(files.filter((file) => /\.(tsx?|map)$|^(test|node_modules)\/|cli\.|index\.|suite/.test(file))).toEqual([]);
});

it('gives the notices of what is bundled', () => {
  const notices = fs.readFileSync(path.join(STAGE, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['assemblyscript', 'langium', 'chevrotain', 'ml-matrix', 'preact', 'vscode-languageclient']) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  }
  expect(notices).toMatch(
    /contains Expat[^]*Permission is hereby granted[^]*contains Graphviz[^]*Eclipse Public License/,
  );
});

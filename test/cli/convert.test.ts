import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { writeFiles } from '../../src/cli/write-files.js';
import { folderWith, mdp } from './mdp.js';

const TAXICAB = path.resolve('test/cases/taxicab.mdp');
const contentsOf = (folder: string) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));

it("keeps Howard's gain along a chain of all formats", () => {
  const cwd = folderWith();
  const chain = [
    [TAXICAB],
    ['a.drn'],
    ['b.csv'],
    ['c.json'],
    ['d.mdp', '--to', 'cassandra'],
    ['e.tra'],
    ['f.tra', '--to', 'storm'],
    ['g.mdp'],
  ];
  for (let step = 1; step < chain.length; step++) {
    expect(mdp(['convert', chain[step - 1][0], ...chain[step]], { cwd }).status).toBe(0);
  }
  const { states } = JSON.parse(mdp(['solve', 'g.mdp', '--json'], { cwd }).stdout);
  expect(states[0]).toMatchObject({ action: 'stand', coefficients: ['1588/119', expect.any(String)] });
});

it('writes to standard output, with its notes apart', () => {
  const { stdout, stderr } = mdp(['convert', TAXICAB, '-', '--to', 'csv']);
  expect(stdout).toMatch(/^state,action,next state,probability,reward\nA,cruise,A,0.5,8\n/);
  expect(stderr).toMatch(/^mdp: note: The format cannot hold the criterion `average`/);
});

it('solves for a table of the policy', () => {
  expect(mdp(['convert', TAXICAB, '-', '--to', 'markdown', '--horizon', '1']).stdout).toMatch(
    /\| B \| cruise \| 16 \|.*stage 1/s,
  );
});

it('replaces no file unasked, not even one beside the named one', () => {
  const cwd = folderWith({ 'a.lab': 'mine' });
  expect(mdp(['convert', TAXICAB, 'a.tra'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a.lab exists.*--force/),
  });
  expect(contentsOf(cwd)).toEqual({ 'a.lab': 'mine' });
  expect(mdp(['convert', TAXICAB, 'a.tra', '--force'], { cwd }).status).toBe(0);
  expect(Object.keys(contentsOf(cwd)).sort()).toEqual(['a.lab', 'a.tra', 'a.trew']);
});

it('warns of older files that would be read with a .tra', () => {
  expect(mdp(['convert', TAXICAB, 'a.tra'], { cwd: folderWith({ 'a.srew': '' }) }).stderr).toMatch(
    /warning: Older files.*a.srew/,
  );
});

it.each([
  [[TAXICAB], 2, /Name the model and the file to write/],
  [[TAXICAB, 'a.xyz'], 2, /Add --to/],
  [[TAXICAB, 'absent/a.csv'], 2, /Cannot write absent.a.csv: there is no such/],
  [[TAXICAB, '-', '--to', 'prism'], 2, /several files/],
  [[path.resolve('test/cases/invalid/row-too-short.mdp'), 'a.csv'], 1, /probability-sum/],
])('writes nothing for %j', (args, status, message) => {
  const cwd = folderWith();
  expect(mdp(['convert', ...args], { cwd })).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(contentsOf(cwd)).toEqual({});
});

it('leaves the old files and no half one when writing fails midway', async () => {
  const folder = folderWith({ 'a.tra': 'old' });
  function* failing() {
    yield 'x'.repeat(100_000);
    throw new Error('midway');
  }
  const files = [
    { path: path.join(folder, 'a.tra'), pieces: ['new'] },
    { path: path.join(folder, 'a.lab'), pieces: failing() },
  ];
  await expect(writeFiles(files, { overwrite: true })).rejects.toThrow('midway');
  expect(contentsOf(folder)).toEqual({ 'a.tra': 'old' });
});

// Runs `mdp` as a process of its own, bundled from today's source.
import esbuild from 'esbuild';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'mdp-cli-'));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

export const CLI = path.join(scratch, 'cli.cjs');
esbuild.buildSync({
  entryPoints: ['src/cli/main.ts'],
  outfile: CLI,
  bundle: true,
  platform: 'node',
  define: { MDP_VERSION: '"0.0.0-test"' },
});

export function mdp(args: string[], options: { input?: string | Uint8Array; cwd?: string } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    ...options,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

/** A new folder with these files. Its name has a space and an accent, as users' folders do. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.mkdtempSync(path.join(scratch, 'mes modèles-'));
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), content);
  return folder;
}

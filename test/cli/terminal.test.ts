// What only a terminal gets: colour and progress.
import tty from 'node:tty';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { say } from '../../src/cli/messages.js';
import { onProgress } from '../../src/cli/progress.js';

let shown: string;
let now = 0;

beforeEach(() => {
  shown = '';
  vi.spyOn(tty, 'isatty').mockReturnValue(true);
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((shown += text)));
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.stubEnv('TERM', 'xterm').stubEnv('NO_COLOR', '');
});
afterEach(() => void vi.restoreAllMocks().unstubAllEnvs());

it('colours a message, unless NO_COLOR is set', () => {
  say('error', 'one');
  vi.stubEnv('NO_COLOR', '1');
  say('error', 'two');
  expect(shown).toBe('mdp: \x1b[1;31merror:\x1b[0m one\nmdp: error: two\n');
});

it('shows progress only for long work, and clears it before a message', () => {
  vi.stubEnv('NO_COLOR', '1');
  onProgress({ message: 'early' });
  now = 2000;
  onProgress({ message: 'stage 5', fraction: 0.5 });
  onProgress({ message: 'too soon after' });
  say('note', 'done');
  expect(shown).toMatch(/^\r.*2 s 50% · stage 5 *\r[^m]*mdp: note: done\n$/s);
  expect(shown).not.toMatch(/early|too soon/);
});

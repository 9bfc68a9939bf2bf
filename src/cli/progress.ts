import type { ProgressListener } from '../../solver/progress.js';
import { requireFreeHeap } from './memory.js';
import { isTerminal, STDERR, write } from './streams.js';

const QUIET_MILLISECONDS = 500;
const PAUSE_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

let nextAt = QUIET_MILLISECONDS;
let isShown = false;

/**
 * One line on a terminal, once the work has taken a while. The cursor is never hidden and no signal is caught,
 * so Ctrl-C ends the process at once, wherever it is, and leaves the terminal in order.
 */
export const onProgress: ProgressListener = ({ message, fraction }) => {
  const now = performance.now();
  if (now < nextAt) return;
  nextAt = now + PAUSE_MILLISECONDS;
  requireFreeHeap();
  if (!isTerminal(STDERR)) return;
  const share = fraction === undefined ? '' : ` ${Math.floor(100 * fraction)}%`;
  const line = `${(now / 1000).toFixed(0)} s${share} · ${message} `;
  write(STDERR, CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  isShown = true;
};

export function clearProgress(): void {
  if (isShown) write(STDERR, CLEAR_LINE);
  isShown = false;
}

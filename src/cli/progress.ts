import v8 from 'node:v8';
import type { ProgressListener } from '../../solver/progress.js';
import { Failure, Status } from './failure.js';
import { isTerminal, STDERR, write } from './streams.js';

const QUIET_MILLISECONDS = 500;
const PAUSE_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';
/** The heap's limit counts this much for young objects, which long-lived ones cannot use. */
const YOUNG_BYTES = 48 * 2 ** 20;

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

/** Node cannot catch a full heap, and dies with a stack trace. So the work stops a little earlier. */
function requireFreeHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used < 0.95 * (limit - YOUNG_BYTES)) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new Failure(
    Status.Undecided,
    `Out of memory at ${megabytes} MB. Try --float, or allow more with NODE_OPTIONS=--max-old-space-size=${2 * megabytes}.`,
  );
}

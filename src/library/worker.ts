/** Runs one task of the library in a thread of its own. */
import { parentPort, workerData } from 'node:worker_threads';
import type { Progress } from '../../solver/progress.js';
import { runTask, type PlainError } from './tasks.js';

export type Reply = { progress: Progress } | { output: unknown } | { error: PlainError };

const PROGRESS_MILLISECONDS = 50;

const reply = (message: Reply): void => parentPort!.postMessage(message);
let nextAt = 0;

function onProgress(progress: Progress): void {
  if (performance.now() < nextAt) return;
  nextAt = performance.now() + PROGRESS_MILLISECONDS;
  reply({ progress });
}

try {
  reply({ output: runTask(workerData.name, workerData.input, onProgress) });
} catch (error) {
  const { name, message, diagnostics } = error as PlainError;
  reply({ error: { name, message, diagnostics } });
}

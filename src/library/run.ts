/**
 * Short work runs in the caller's thread, since a worker takes longer to start than a small model to solve.
 * Long work moves to a worker, which keeps the caller's timers running and can be ended at any moment.
 */
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { UndecidedError } from '../../solver/errors.js';
import { revived, runTask, type Input, type Output, type TaskName } from './tasks.js';
import type { WorkOptions } from './types.js';
import type { Reply } from './worker.js';

const SHORT_MILLISECONDS = 200;
/** From this many transitions or bytes on, one step between two reports of progress may be long already. */
const LARGE = 200_000;

class TakesLong extends Error {}

export async function run<Name extends TaskName>(
  name: Name,
  input: Input<Name>,
  size: number,
  options: WorkOptions,
): Promise<Output<Name>> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  const script = workerScript();
  if (script && size >= LARGE) return inWorker(script, name, input, options);
  const deadline = script ? performance.now() + SHORT_MILLISECONDS : Infinity;
  try {
    return runTask(name, input, (progress) => {
      onProgress?.(progress);
      signal?.throwIfAborted();
      if (performance.now() > deadline) throw new TakesLong();
    });
  } catch (error) {
    if (error instanceof TakesLong) return inWorker(script!, name, input, options);
    throw error;
  }
}

/** A program that bundles the library leaves this file behind. All work then runs in its thread. */
function workerScript(): string | undefined {
  const script = path.join(__dirname, 'index.worker.cjs');
  return fs.existsSync(script) ? script : undefined;
}

async function inWorker<Name extends TaskName>(
  script: string,
  name: Name,
  input: Input<Name>,
  { signal, onProgress }: WorkOptions,
): Promise<Output<Name>> {
  // The caller's own flags, such as `--input-type`, may not suit a worker.
  const worker = new Worker(script, { workerData: { name, input }, execArgv: [] });
  const listening = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
      worker.on('error', (error: NodeJS.ErrnoException) =>
        reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new UndecidedError('The work ran out of memory.') : error),
      );
      worker.on('message', (reply: Reply) => {
        try {
          if ('progress' in reply) onProgress?.(reply.progress);
          else if ('output' in reply) resolve(reply.output as Output<Name>);
          else reject(revived(reply.error));
        } catch (error) {
          reject(error);
        }
      });
    });
  } finally {
    listening.abort();
    void worker.removeAllListeners('message').terminate();
  }
}

import { Worker, type WorkerOptions } from 'node:worker_threads';
import { deathMessage, OUT_OF_MEMORY, type SpawnWorker } from '../../language-server/worker/messages.js';

/** Runs the bundled worker script in threads. */
export function nodeWorkers(script: string, options?: WorkerOptions): SpawnWorker {
  return ({ onReply, onDeath }) => {
    const worker = new Worker(script, options)
      .on('message', onReply)
      .on('error', (error: NodeJS.ErrnoException) =>
        onDeath(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : deathMessage(error.message)),
      )
      .on('exit', () => onDeath(deathMessage()));
    return { post: (job) => worker.postMessage(job), terminate: () => void worker.terminate() };
  };
}

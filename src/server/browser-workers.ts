/**
 * Workers in a browser. VS Code lets an extension start workers, but not those workers start more. So the server asks
 * the extension for each one, and then talks to it directly through a channel.
 */
import { deathMessage, type SpawnWorker, type WorkerListener } from '../../language-server/worker/messages.js';

/** With a port, start a worker that serves it. Without, end that worker. */
interface Order {
  readonly id: number;
  readonly port?: MessagePort;
}

interface Death {
  readonly id: number;
  readonly cause: string;
}

/** The extension's side. */
export function lendWorkers(server: MessagePort, scriptUrl: string): { dispose(): void } {
  const workers = new Map<number, Worker>();
  server.onmessage = ({ data: { id, port } }: MessageEvent<Order>) => {
    if (!port) {
      workers.get(id)?.terminate();
      workers.delete(id);
      return;
    }
    const worker = new Worker(scriptUrl, { name: 'mdp solver' });
    worker.onerror = ({ message }) => server.postMessage({ id, cause: message } satisfies Death);
    worker.postMessage(port, [port]);
    workers.set(id, worker);
  };
  return { dispose: () => workers.forEach((worker) => worker.terminate()) };
}

/** The server's side. */
export function borrowWorkers(extension: MessagePort): SpawnWorker {
  const listeners = new Map<number, WorkerListener>();
  let count = 0;
  extension.onmessage = ({ data: { id, cause } }: MessageEvent<Death>) =>
    listeners.get(id)?.onDeath(deathMessage(cause));
  return (listener) => {
    const id = ++count;
    const { port1: own, port2: port } = new MessageChannel();
    own.onmessage = ({ data }) => listener.onReply(data);
    listeners.set(id, listener);
    extension.postMessage({ id, port } satisfies Order, [port]);
    return {
      post: (job) => own.postMessage(job),
      terminate: () => {
        own.close();
        listeners.delete(id);
        extension.postMessage({ id } satisfies Order);
      },
    };
  };
}

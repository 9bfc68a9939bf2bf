import type { ProgressListener } from '../../solver/progress.js';
import type { Held, Job, Reply, SpawnWorker, WorkerHandle } from './messages.js';

const HELD_PARTS = ['program', 'checked', 'solution'] as const;
/** A cancelled job gets this long to end by itself, so that typing does not start a cold worker at each key. */
const GRACE_MS = 200;
/** An idle worker holds a copy of a model, which may be large. */
const IDLE_MS = 120_000;
const MAX_IDLE_WORKERS = 2;
/** Beyond this, jobs wait. Each worker may take a core and a model's worth of memory. */
const MAX_WORKERS = 6;

export interface RunOptions {
  /** Aborting rejects the job with the signal's reason, and ends the worker if it runs on. */
  readonly signal: AbortSignal;
  readonly onProgress?: ProgressListener;
}

interface Task extends RunOptions {
  readonly job: Job;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Worker {
  readonly handle: WorkerHandle;
  held: Held;
  task?: Task;
  /** Ends the worker. */
  timer?: ReturnType<typeof setTimeout>;
}

/** Runs each job in a worker of its own, so that a slow job holds up no other and can be ended at any point. */
export class WorkerPool {
  private readonly workers = new Set<Worker>();
  private readonly waiting = new Set<Task>();

  constructor(private readonly spawn: SpawnWorker) {}

  run(job: Job, options: RunOptions): Promise<unknown> {
    const { signal } = options;
    let abort: () => void;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const task: Task = { ...options, job, resolve, reject };
      abort = () => {
        reject(signal.reason);
        this.waiting.delete(task);
        for (const worker of this.workers) if (worker.task === task) this.endAfter(worker, GRACE_MS);
      };
      signal.addEventListener('abort', abort);
      this.waiting.add(task);
      this.dispatch();
    }).finally(() => signal.removeEventListener('abort', abort));
  }

  dispose(): void {
    this.waiting.clear();
    for (const worker of this.workers) this.end(worker);
  }

  private dispatch(): void {
    for (const task of this.waiting) {
      const idle = this.idleWorkers();
      const { program } = task.job.held;
      const isEnding = [...this.workers].some((worker) => worker.task?.signal.aborted);
      if (idle.length === 0 && (isEnding || this.workers.size >= MAX_WORKERS)) return;
      this.waiting.delete(task);
      try {
        this.start(idle.find(({ held }) => held.program === program) ?? idle[0] ?? this.addWorker(), task);
      } catch (error) {
        task.reject(error);
      }
    }
  }

  private idleWorkers(): Worker[] {
    return [...this.workers].filter(({ task }) => !task);
  }

  private addWorker(): Worker {
    const handle = this.spawn({
      onReply: (reply) => this.receive(worker, reply),
      onDeath: (message) => {
        worker.task?.reject(new Error(message));
        this.end(worker);
      },
    });
    const worker: Worker = { handle, held: {} };
    this.workers.add(worker);
    return worker;
  }

  private start(worker: Worker, task: Task): void {
    const { held } = task.job;
    const changed = HELD_PARTS.filter((part) => held[part] !== worker.held[part]);
    worker.handle.post({ ...task.job, held: Object.fromEntries(changed.map((part) => [part, held[part]])) });
    clearTimeout(worker.timer);
    worker.held = held;
    worker.task = task;
  }

  private receive(worker: Worker, reply: Reply): void {
    const { task } = worker;
    if (!task || !this.workers.has(worker)) return;
    if (reply.kind === 'progress') {
      if (!task.signal.aborted) task.onProgress?.(reply.progress);
      return;
    }
    if (reply.kind === 'error') task.reject(new Error(reply.message));
    else {
      if (task.job.keepAs) worker.held = { ...worker.held, [task.job.keepAs]: reply.result };
      task.resolve(reply.result);
    }
    worker.task = undefined;
    this.endAfter(worker, IDLE_MS);
    this.dispatch();
    // The worker that has just finished is the likeliest to hold what the next job needs.
    const others = this.idleWorkers().filter((other) => other !== worker);
    for (const spare of others.slice(MAX_IDLE_WORKERS - 1)) this.end(spare);
  }

  private endAfter(worker: Worker, milliseconds: number): void {
    clearTimeout(worker.timer);
    worker.timer = setTimeout(() => this.end(worker), milliseconds);
  }

  private end(worker: Worker): void {
    if (!this.workers.delete(worker)) return;
    clearTimeout(worker.timer);
    worker.handle.terminate();
    this.dispatch();
  }
}

/** Resolves when the work settles, or else after the time has passed. */
export function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    const end = (): void => {
      clearTimeout(timer);
      resolve();
    };
    work.then(end, end);
  });
}

/** Runs work with a controller that is also aborted when `parent` is. */
export async function whileAlive<T>(
  parent: AbortSignal,
  controller: AbortController,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  parent.throwIfAborted();
  const follow = (): void => controller.abort(parent.reason);
  parent.addEventListener('abort', follow);
  try {
    return await work(controller.signal);
  } finally {
    parent.removeEventListener('abort', follow);
  }
}

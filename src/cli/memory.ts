import v8 from 'node:v8';
import { Failure, Status } from './failure.js';

/** The heap's limit counts this much for young objects, which long-lived ones cannot use. */
const YOUNG_BYTES = 48 * 2 ** 20;

/** Node cannot catch a full heap, and dies with a stack trace. So the work stops a little earlier. */
export function requireFreeHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used < 0.95 * (limit - YOUNG_BYTES)) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new Failure(
    Status.Undecided,
    `Out of memory at ${megabytes} MB. Try --float, or allow more with NODE_OPTIONS=--max-old-space-size=${2 * megabytes}.`,
  );
}

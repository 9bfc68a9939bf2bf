import { withKernels } from '../wasm/kernels.js';
import type { Graph } from './components.js';

/** An order in which to eliminate the nodes with little fill. */
export function eliminationOrder({ start, target }: Graph): Int32Array {
  return withKernels((kernels) =>
    kernels.ints(kernels.call.eliminationOrder(kernels.putInts(start), kernels.putInts(target))).slice(),
  );
}

import type { Bytes, Ints } from '../wasm/exports.js';
import { withKernels } from '../wasm/kernels.js';

/** Node v has edges to `target[start[v]]` up to, but without, `target[start[v + 1]]`. */
export interface Graph {
  readonly start: Int32Array;
  readonly target: Int32Array;
}

/** Group k consists of `members[start[k]]` up to, but without, `members[start[k + 1]]`, in rising order. */
interface Groups {
  readonly start: Int32Array;
  readonly members: Int32Array;
}

/** Strongly connected components, numbered so that no edge leads to a higher one. */
export interface Components extends Groups {
  readonly count: number;
  readonly componentOf: Int32Array;
  /** 1 for each component that no edge leaves. In a policy's chain these are the recurrent classes. */
  readonly closed: Uint8Array;
}

export function stronglyConnectedComponents(graph: Graph): Components {
  return withKernels((kernels) => {
    const edges = kernels.putInts(graph.target.subarray(0, graph.start.at(-1)));
    const parts = kernels.doubles(kernels.call.components(kernels.putInts(graph.start), edges));
    const [componentOf, start, members] = [0, 1, 2].map((part) => kernels.ints(parts[part] as Ints).slice());
    const closed = kernels.bytes(parts[3] as Bytes).slice();
    return { count: closed.length, componentOf, start, members, closed };
  });
}

/** A counting sort of the indices of `groupOf`. */
export function groupBy(groupOf: Int32Array, count: number): Groups {
  return withKernels((kernels) => {
    const parts = kernels.doubles(kernels.call.groups(kernels.putInts(groupOf), count));
    const [start, members] = [0, 1].map((part) => kernels.ints(parts[part] as Ints).slice());
    return { start, members };
  });
}

import type { Graph } from '../graph/components.js';
import { dissect, undirected } from '../graph/dissection.js';
import { positionsIn } from '../graph/orders.js';
import { IntegerList } from '../model/growing.js';

/**
 * The plan of a multifrontal elimination, from the graph alone. Each part of a nested dissection is eliminated in a
 * dense *front*: its own states, and the later ones that they are joined to by then. States go by their position in
 * `order`.
 */
export interface FrontPlan {
  readonly graph: Graph;
  readonly order: Int32Array;
  readonly partStart: Int32Array;
  /** The later states of front k are `rim[rimStart[k]]` up to, but without, `rim[rimStart[k + 1]]`. */
  readonly rimStart: Int32Array;
  readonly rim: Int32Array;
  /** How many fronts pass what is left of them on to this one. They are the last not yet taken. */
  readonly childCount: Int32Array;
  readonly largestFront: number;
  /** Numbers in the factors. */
  readonly entries: number;
  /** Multiplications. */
  readonly work: number;
}

/** Undefined as soon as the factors would have more than `maxEntries` numbers. */
export function planFronts(graph: Graph, maxEntries: number): FrontPlan | undefined {
  const { start, target } = undirected(graph);
  const { order, partStart, subtreeStart } = dissect({ start, target });
  const position = positionsIn(order);
  const rim = new IntegerList(4 * order.length);
  const rimStart = new Int32Array(partStart.length);
  const childCount = new Int32Array(subtreeStart.length);
  const seenIn = new Int32Array(order.length).fill(-1);
  const open: number[] = [];
  let [largestFront, entries, work] = [0, 0, 0];
  for (let part = 0; part < subtreeStart.length; part++) {
    const end = partStart[part + 1];
    const join = (state: number): void => {
      if (state < end || seenIn[state] === part) return;
      seenIn[state] = part;
      rim.push(state);
    };
    for (let own = partStart[part]; own < end; own++) {
      for (let edge = start[order[own]]; edge < start[order[own] + 1]; edge++) join(position[target[edge]]);
    }
    while (open.length > 0 && partStart[open[open.length - 1]] >= subtreeStart[part]) {
      const child = open.pop()!;
      childCount[part]++;
      for (let index = rimStart[child]; index < rimStart[child + 1]; index++) join(rim.items[index]);
    }
    open.push(part);
    rimStart[part + 1] = rim.length;
    const pivots = end - partStart[part];
    const rest = rim.length - rimStart[part];
    largestFront = Math.max(largestFront, pivots + rest);
    entries += pivots * (pivots + 2 * rest);
    work += pivots * (rest * rest + rest * pivots + (pivots * pivots) / 3);
    if (entries > maxEntries) return undefined;
  }
  return { graph, order, partStart, rimStart, rim: rim.finish(), childCount, largestFront, entries, work };
}

/** The widest level of a search from state 0: about the size of the largest front, at a fraction of a plan's cost. */
export function estimateWidth({ start, target }: Graph): number {
  const size = start.length - 1;
  const queue = new Int32Array(size);
  const seen = new Uint8Array(size);
  seen[0] = 1;
  let widest = 1;
  for (let head = 0, end = 1; head < end;) {
    widest = Math.max(widest, end - head);
    for (const levelEnd = end; head < levelEnd; head++) {
      for (let edge = start[queue[head]]; edge < start[queue[head] + 1]; edge++) {
        if (seen[target[edge]] === 0) queue[end++] = target[edge];
        seen[target[edge]] = 1;
      }
    }
  }
  return widest;
}

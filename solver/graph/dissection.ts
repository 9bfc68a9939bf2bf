import { IntegerList } from '../model/growing.js';
import type { Graph } from './components.js';
import { identityOrder } from './orders.js';

/** A piece this small is not cut further. */
const LEAF_SIZE = 8;

/**
 * A fill-reducing order of elimination. It falls into parts, each a separator or an uncut piece. A part comes right
 * after the pieces that it separates, which begin at its `subtreeStart`.
 */
export interface Dissection {
  readonly order: Int32Array;
  /** Part k is `order[partStart[k]]` up to, but without, `order[partStart[k + 1]]`. */
  readonly partStart: Int32Array;
  readonly subtreeStart: Int32Array;
}

/** Each edge in both directions, once, and no loops. */
export function undirected({ start, target }: Graph): Graph {
  const size = start.length - 1;
  const ends = new Int32Array(size + 1);
  for (let node = 0; node < size; node++) {
    ends[node + 1] += start[node + 1] - start[node];
    for (let edge = start[node]; edge < start[node + 1]; edge++) ends[target[edge] + 1]++;
  }
  for (let node = 0; node < size; node++) ends[node + 1] += ends[node];
  const both = new Int32Array(ends[size]);
  for (let node = 0; node < size; node++) {
    for (let edge = start[node]; edge < start[node + 1]; edge++) {
      both[ends[node]++] = target[edge];
      both[ends[target[edge]]++] = node;
    }
  }
  const seenFrom = new Int32Array(size).fill(-1);
  const distinctStart = new Int32Array(size + 1);
  for (let node = 0, edge = 0, count = 0; node < size; node++) {
    for (seenFrom[node] = node; edge < ends[node]; edge++) {
      if (seenFrom[both[edge]] !== node) both[count++] = both[edge];
      seenFrom[both[edge]] = node;
    }
    distinctStart[node + 1] = count;
  }
  return { start: distinctStart, target: both };
}

/** Nested dissection of an undirected graph, with levels of breadth-first searches as separators. */
export function dissect(graph: Graph): Dissection {
  return new Dissector(graph).run();
}

class Dissector {
  private readonly order: Int32Array;
  private readonly queue: Int32Array;
  /** Marks grow with each search; a node is still to be reached while its mark is below the search's first. */
  private readonly mark: Float64Array;
  private nextMark: number = 1;
  /** Where each level of the last search begins in `queue`. */
  private readonly levelStart: IntegerList = new IntegerList();
  /** Pieces to cut, as pairs of positions in `order`. */
  private readonly pending: number[] = [];
  /** For the position at which a part begins, where its subtree begins; −1 elsewhere. */
  private readonly subtreeAt: Int32Array;

  constructor(private readonly graph: Graph) {
    const size = graph.start.length - 1;
    this.order = identityOrder(size);
    this.queue = new Int32Array(size);
    this.mark = new Float64Array(size);
    this.subtreeAt = new Int32Array(size).fill(-1);
  }

  run(): Dissection {
    const { order, pending, subtreeAt } = this;
    const { start } = this.graph;
    // Hubs, such as a state that every other can reset to, would put everything on one level. They go last.
    const hubDegree = Math.max(40, (10 * start[order.length]) / order.length);
    this.separate(0, order.length, (node) => start[node + 1] - start[node] > hubDegree);
    while (pending.length > 0) {
      const end = pending.pop()!;
      this.cut(pending.pop()!, end);
    }
    const partStart = new IntegerList();
    const subtreeStart = new IntegerList();
    for (let position = 0; position < order.length; position++) {
      if (subtreeAt[position] < 0) continue;
      partStart.push(position);
      subtreeStart.push(subtreeAt[position]);
    }
    partStart.push(order.length);
    return { order, partStart: partStart.finish(), subtreeStart: subtreeStart.finish() };
  }

  /** Cuts a connected piece, which lies in the order of a search, so that its last node is at its rim. */
  private cut(from: number, to: number): void {
    const { mark, levelStart } = this;
    const { start, target } = this.graph;
    const size = to - from;
    const firstMark = this.nextMark;
    if (size > LEAF_SIZE) this.search(this.order[to - 1], firstMark, from);
    if (size <= LEAF_SIZE || levelStart.length < 4) {
      this.subtreeAt[from] = from;
      return;
    }
    let best = 1;
    for (let level = 1, lowest = Infinity; level < levelStart.length - 2; level++) {
      const before = levelStart.items[level] - from;
      const after = to - levelStart.items[level + 1];
      const cost = (size - before - after) / (before * after);
      if (cost < lowest) [best, lowest] = [level, cost];
    }
    const cutMark = firstMark + best;
    this.separate(from, to, (node) => {
      if (mark[node] !== cutMark) return false;
      for (let edge = start[node]; edge < start[node + 1]; edge++) if (mark[target[edge]] === cutMark + 1) return true;
      return false;
    });
  }

  /** Moves the separator to the end of the range, and the connected pieces that it leaves before it. */
  private separate(from: number, to: number, isSeparator: (node: number) => boolean): void {
    const { order, queue, mark } = this;
    let end = to;
    for (let position = from; position < to; position++)
      if (isSeparator(order[position])) queue[--end] = order[position];
    for (let position = end; position < to; position++) mark[queue[position]] = Infinity;
    if (end < to) this.subtreeAt[end] = from;
    const firstMark = this.nextMark;
    for (let position = from, filled = from; filled < end; position++) {
      if (mark[order[position]] >= firstMark) continue;
      this.pending.push(filled, (filled = this.search(order[position], firstMark, filled)));
    }
    for (let position = from; position < to; position++) order[position] = queue[position];
  }

  /** Fills `queue` from position `from`, and returns where it ends. */
  private search(root: number, firstMark: number, from: number): number {
    const { queue, mark, levelStart } = this;
    const { start, target } = this.graph;
    let end = from;
    queue[end++] = root;
    mark[root] = this.nextMark;
    levelStart.length = 0;
    for (let head = from; head < end;) {
      levelStart.push(head);
      const next = ++this.nextMark;
      for (const levelEnd = end; head < levelEnd; head++) {
        const node = queue[head];
        for (let edge = start[node], last = start[node + 1]; edge < last; edge++) {
          const neighbour = target[edge];
          if (mark[neighbour] >= firstMark) continue;
          mark[neighbour] = next;
          queue[end++] = neighbour;
        }
      }
    }
    levelStart.push(end);
    return end;
  }
}

import { groupBy } from '../graph/components.js';
import { positionsIn } from '../graph/orders.js';
import { grown } from '../model/growing.js';
import type { ProgressListener } from '../progress.js';
import { LEAK_FLOOR, type Block, type Factors } from './block.js';
import { eliminateFront } from './front-elimination.js';
import type { FrontPlan } from './fronts.js';
import { gather, scatter } from './vectors.js';

/** Fronts from this size on take long enough to be worth a word of progress. */
const LARGE_FRONT = 300;

/** Sparse elimination without subtraction, front by front. It can be done again for other weights on the same graph. */
export class Multifrontal implements Factors {
  /** For each front: its pivots' rows, then the pivots' columns of its other rows. */
  private readonly values: Float64Array;
  private readonly front: Float64Array;
  /** What is left of the fronts not yet taken up, each a square with a last column of leaks. */
  private stack: Float64Array = new Float64Array(0);
  private readonly position: Int32Array;
  /** The block's entries by the front that takes them in, with their rows. */
  private readonly entries: { start: Int32Array; members: Int32Array; row: Int32Array };
  private readonly permuted: Float64Array;
  private readonly local: Float64Array;

  constructor(readonly plan: FrontPlan) {
    const { graph, order, partStart } = plan;
    this.values = new Float64Array(plan.entries);
    this.front = new Float64Array(plan.largestFront * (plan.largestFront + 1));
    this.permuted = new Float64Array(order.length);
    this.local = new Float64Array(plan.largestFront);
    const position = (this.position = positionsIn(order));
    const partOf = new Int32Array(order.length);
    for (let part = 0; part + 1 < partStart.length; part++) partOf.fill(part, partStart[part], partStart[part + 1]);
    const row = new Int32Array(graph.start[order.length]);
    const owner = new Int32Array(row.length);
    for (let state = 0; state < order.length; state++) {
      for (let entry = graph.start[state]; entry < graph.start[state + 1]; entry++) {
        row[entry] = position[state];
        owner[entry] = partOf[Math.min(position[state], position[graph.target[entry]])];
      }
    }
    this.entries = { ...groupBy(owner, partStart.length - 1), row };
  }

  factorise({ target, weight, leak }: Block, onProgress: ProgressListener | undefined): this {
    const { front, position, entries } = this;
    const { order, partStart, rimStart, rim, childCount } = this.plan;
    const slot = new Int32Array(order.length);
    const columns = new Int32Array(this.plan.largestFront + 1);
    const open: number[] = [];
    for (let part = 0, used = 0, top = 0; part < childCount.length; part++) {
      const first = partStart[part];
      const pivots = partStart[part + 1] - first;
      const size = pivots + rimStart[part + 1] - rimStart[part];
      const width = size + 1;
      if (size >= LARGE_FRONT) onProgress?.({ message: 'factorising', fraction: used / this.values.length });
      front.fill(0, 0, size * width);
      for (let index = 0; index < pivots; index++) {
        slot[first + index] = index;
        front[index * width + size] = leak[order[first + index]] + LEAK_FLOOR;
      }
      for (let index = pivots; index < size; index++) slot[rim[rimStart[part] + index - pivots]] = index;
      for (let index = entries.start[part]; index < entries.start[part + 1]; index++) {
        const entry = entries.members[index];
        front[slot[entries.row[entry]] * width + slot[position[target[entry]]]] = weight[entry];
      }
      for (let remaining = childCount[part]; remaining > 0; remaining--) {
        const child = open.pop()!;
        const count = rimStart[child + 1] - rimStart[child];
        for (let index = 0; index < count; index++) columns[index] = slot[rim[rimStart[child] + index]];
        columns[count] = size;
        top -= count * (count + 1);
        addChild(front, width, columns, count, this.stack, top);
      }
      eliminateFront(front, size, pivots);
      const rest = size - pivots;
      if (top + rest * (rest + 1) > this.stack.length) this.stack = grown(this.stack, top + rest * (rest + 1));
      used = copyRectangle(this.values, used, front, 0, width, pivots, size);
      used = copyRectangle(this.values, used, front, pivots * width, width, rest, pivots);
      top = copyRectangle(this.stack, top, front, pivots * width + pivots, width, rest, rest + 1);
      open.push(part);
    }
    return this;
  }

  solve(x: Float64Array): void {
    const { values, local, permuted } = this;
    this.substitute(
      x,
      (at, pivots, size, first, rimFrom) => {
        const { rim } = this.plan;
        for (let row = 0; row < pivots; row++, at += size) {
          let sum = permuted[first + row];
          for (let column = 0; column < row; column++) sum += values[at + column] * local[column];
          permuted[first + row] = local[row] = sum * values[at + row];
        }
        for (let row = 0; row < size - pivots; row++) {
          let sum = 0;
          for (let column = 0; column < pivots; column++) sum += values[at++] * local[column];
          permuted[rim[rimFrom + row]] += sum;
        }
      },
      (at, pivots, size, first) => {
        for (let row = pivots - 1; row >= 0; row--) {
          const own = at + row * size;
          let sum = permuted[first + row];
          for (let column = size - 1; column > row; column--) sum += values[own + column] * local[column];
          permuted[first + row] = local[row] = sum;
        }
      },
    );
  }

  solveTransposed(x: Float64Array): void {
    const { values, local, permuted } = this;
    const { rim } = this.plan;
    this.substitute(
      x,
      (at, pivots, size, first, rimFrom) => {
        for (let row = 0; row < pivots; row++, at += size) {
          for (let column = row + 1; column < size; column++) {
            const state = column < pivots ? first + column : rim[rimFrom + column - pivots];
            permuted[state] += values[at + column] * permuted[first + row];
          }
        }
      },
      (at, pivots, size, first) => {
        for (let row = size - 1; row >= 0; row--) {
          const own = at + (row < pivots ? row * size : pivots * size + (row - pivots) * pivots);
          if (row < pivots) local[row] = permuted[first + row] *= values[own + row];
          for (let column = 0; column < row && column < pivots; column++) {
            permuted[first + column] += values[own + column] * local[row];
          }
        }
      },
    );
  }

  /** Visits the fronts forwards and then backwards. On the way back, `local` has the values of the front's rim. */
  private substitute(x: Float64Array, forward: FrontStep, backward: FrontStep): void {
    const { order, partStart, rimStart, rim, childCount } = this.plan;
    const { permuted, local } = this;
    gather(permuted, x, order);
    let at = 0;
    for (let part = 0; part < childCount.length; part++) {
      const pivots = partStart[part + 1] - partStart[part];
      const rest = rimStart[part + 1] - rimStart[part];
      forward(at, pivots, pivots + rest, partStart[part], rimStart[part]);
      at += pivots * (pivots + 2 * rest);
    }
    for (let part = childCount.length - 1; part >= 0; part--) {
      const pivots = partStart[part + 1] - partStart[part];
      const rest = rimStart[part + 1] - rimStart[part];
      for (let index = 0; index < rest; index++) local[pivots + index] = permuted[rim[rimStart[part] + index]];
      at -= pivots * (pivots + 2 * rest);
      backward(at, pivots, pivots + rest, partStart[part], rimStart[part]);
    }
    scatter(x, permuted, order);
  }
}

/** `at` is where the front's numbers begin, `first` its first pivot, and `rimFrom` where its rim begins. */
type FrontStep = (at: number, pivots: number, size: number, first: number, rimFrom: number) => void;

function addChild(
  front: Float64Array,
  width: number,
  columns: Int32Array,
  count: number,
  stack: Float64Array,
  from: number,
): void {
  for (let row = 0; row < count; row++) {
    const own = columns[row] * width;
    for (let column = 0; column <= count; column++) front[own + columns[column]] += stack[from++];
  }
}

/** Returns where the copy ends. */
function copyRectangle(
  to: Float64Array,
  at: number,
  from: Float64Array,
  corner: number,
  width: number,
  rows: number,
  columns: number,
): number {
  for (let row = 0; row < rows; row++, corner += width) {
    for (let column = 0; column < columns; column++) to[at++] = from[corner + column];
  }
  return at;
}

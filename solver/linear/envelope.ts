/**
 * Elimination in the states' own order, within each row's span of columns: linear time for queues and the like.
 * As in the method of Grassmann, Taksar and Heyman, a pivot is the sum of what leaves its row. Nothing is subtracted,
 * so every entry of the factors is accurate relative to its own size.
 */
import type { Graph } from '../graph/components.js';
import { LEAK_FLOOR, type Block, type Factors } from './block.js';

export interface Envelope {
  /** The first and last column of each row, fill included. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  readonly entries: number;
  /** Multiplications, at most. */
  readonly work: number;
}

export function envelopeOf({ start, target }: Graph): Envelope {
  const size = start.length - 1;
  const first = new Int32Array(size);
  const last = new Int32Array(size);
  let entries = 0;
  let work = 0;
  for (let row = 0, highest = 0; row < size; row++) {
    let lowest = row;
    if (highest < row) highest = row;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      if (target[entry] < lowest) lowest = target[entry];
      if (target[entry] > highest) highest = target[entry];
    }
    first[row] = lowest;
    last[row] = highest;
    entries += highest - lowest + 1;
    work += (row - lowest) * (last[lowest] - lowest + highest - row) * 0.5;
  }
  return { first, last, entries, work: work + entries };
}

export class EnvelopeFactors implements Factors {
  /** Row i, column j is at `offset[i] + j`: L before the diagonal, 1/pivot on it, U over the pivot after it. */
  private readonly values: Float64Array;
  private readonly offset: Int32Array;

  constructor(
    { size, start, target, weight, leak }: Block,
    private readonly envelope: Envelope,
  ) {
    const { first, last } = envelope;
    const values = (this.values = new Float64Array(envelope.entries));
    const offset = (this.offset = new Int32Array(size));
    const escape = new Float64Array(size);
    for (let row = 0, used = 0; row < size; row++) {
      const own = (offset[row] = used - first[row]);
      used += last[row] - first[row] + 1;
      for (let entry = start[row]; entry < start[row + 1]; entry++) values[own + target[entry]] = weight[entry];
      let lost = leak[row] + LEAK_FLOOR;
      for (let earlier = first[row]; earlier < row; earlier++) {
        const factor = values[own + earlier];
        if (factor === 0) continue;
        const other = offset[earlier];
        for (let column = earlier + 1, end = last[earlier]; column <= end; column++) {
          values[own + column] += factor * values[other + column];
        }
        lost += factor * escape[earlier];
      }
      let pivot = lost;
      for (let index = own + row + 1; index < used; index++) pivot += values[index];
      const inverse = (values[own + row] = 1 / pivot);
      for (let index = own + row + 1; index < used; index++) values[index] *= inverse;
      escape[row] = lost * inverse;
    }
  }

  solve(x: Float64Array): void {
    const { values, offset } = this;
    const { first, last } = this.envelope;
    for (let row = 0; row < x.length; row++) {
      const own = offset[row];
      let sum = x[row];
      for (let column = first[row]; column < row; column++) sum += values[own + column] * x[column];
      x[row] = sum * values[own + row];
    }
    for (let row = x.length - 1; row >= 0; row--) {
      const own = offset[row];
      let sum = x[row];
      for (let column = last[row]; column > row; column--) sum += values[own + column] * x[column];
      x[row] = sum;
    }
  }

  solveTransposed(x: Float64Array): void {
    const { values, offset } = this;
    const { first, last } = this.envelope;
    for (let row = 0; row < x.length; row++) {
      for (let column = row + 1; column <= last[row]; column++) x[column] += values[offset[row] + column] * x[row];
    }
    for (let row = x.length - 1; row >= 0; row--) {
      x[row] *= values[offset[row] + row];
      for (let column = first[row]; column < row; column++) x[column] += values[offset[row] + column] * x[row];
    }
  }
}

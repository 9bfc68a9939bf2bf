import type { Block } from './block.js';

/** In a recurrent class the last pivots would vanish. They are kept above this share of the diagonal. */
const SMALLEST_PIVOT = 0.01;

/** A triangle of the block in compressed rows, each row divided by its pivot. */
interface Triangle {
  readonly start: Int32Array;
  readonly target: Int32Array;
  readonly weight: Float64Array;
}

/**
 * An incomplete factorisation (D − L) D⁻¹ (D − U) of A that changes only the diagonal D. By Eisenstat's trick,
 * A is then multiplied and preconditioned on both sides in a single pass over its entries.
 */
export class IncompleteFactors {
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private readonly inversePivot: Float64Array;
  /** Diagonal over pivot, less 2. */
  private readonly excess: Float64Array;
  private readonly back: Float64Array;
  private readonly forth: Float64Array;

  constructor({ size, start, target, weight, leak }: Block) {
    let below = 0;
    for (let row = 0; row < size; row++) {
      for (let entry = start[row]; entry < start[row + 1]; entry++) below += +(target[entry] < row);
    }
    const lower = (this.lower = triangle(size, below));
    const upper = (this.upper = triangle(size, start[size] - below));
    const inversePivot = (this.inversePivot = new Float64Array(size));
    this.excess = new Float64Array(size);
    this.back = new Float64Array(size);
    this.forth = new Float64Array(size);
    const lowestSource = new Int32Array(size).fill(size);
    for (let row = 0, l = 0, u = 0; row < size; row++) {
      let diagonal = leak[row];
      let returns = 0;
      for (let entry = start[row]; entry < start[row + 1]; entry++) {
        const column = target[entry];
        diagonal += weight[entry];
        if (column < lowestSource[row] || column > row) continue;
        for (let other = upper.start[column]; other < upper.start[column + 1]; other++) {
          if (upper.target[other] === row) returns += weight[entry] * upper.weight[other];
        }
      }
      const inverse = (inversePivot[row] = 1 / Math.max(diagonal - returns, SMALLEST_PIVOT * diagonal));
      this.excess[row] = diagonal * inverse - 2;
      for (let entry = start[row]; entry < start[row + 1]; entry++) {
        const column = target[entry];
        if (column < row) {
          lower.target[l] = column;
          lower.weight[l++] = weight[entry] * inverse;
        } else {
          upper.target[u] = column;
          upper.weight[u++] = weight[entry] * inverse;
          if (lowestSource[column] > row) lowestSource[column] = row;
        }
      }
      lower.start[row + 1] = l;
      upper.start[row + 1] = u;
    }
  }

  /** x ← (D − L)⁻¹ x */
  solveLower(x: Float64Array): void {
    const { start, target, weight } = this.lower;
    const { inversePivot } = this;
    for (let row = 0, entry = 0; row < x.length; row++) {
      let sum = x[row] * inversePivot[row];
      for (const end = start[row + 1]; entry < end; entry++) sum += weight[entry] * x[target[entry]];
      x[row] = sum;
    }
  }

  /** (D − U)⁻¹ D x, valid until the next call. */
  solveUpper(x: Float64Array): Float64Array {
    const { start, target, weight } = this.upper;
    const { back } = this;
    for (let row = x.length - 1, entry = target.length - 1; row >= 0; row--) {
      let sum = x[row];
      for (const first = start[row]; entry >= first; entry--) sum += weight[entry] * back[target[entry]];
      back[row] = sum;
    }
    return back;
  }

  /** result = (D − L)⁻¹ (A t + t[pin] × column), where t = (D − U)⁻¹ D x. */
  apply(x: Float64Array, result: Float64Array, pin: number, column: Float64Array): void {
    const { start, target, weight } = this.lower;
    const { excess, forth, inversePivot } = this;
    const back = this.solveUpper(x);
    const share = back[pin];
    for (let row = 0, entry = 0; row < x.length; row++) {
      let sum = x[row] + excess[row] * back[row] + share * column[row] * inversePivot[row];
      for (const end = start[row + 1]; entry < end; entry++) sum += weight[entry] * forth[target[entry]];
      forth[row] = sum;
      result[row] = back[row] + sum;
    }
  }
}

function triangle(size: number, entries: number): Triangle {
  return { start: new Int32Array(size + 1), target: new Int32Array(entries), weight: new Float64Array(entries) };
}

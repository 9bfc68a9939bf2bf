import type { Graph } from '../graph/components.js';

/**
 * The matrix A = I − Q of a set of states, where Q is substochastic. The graph and `weight` hold Q off the diagonal,
 * and `leak` what each row of Q lacks to 1. The diagonal of A is their sum, so it is never found by subtraction.
 */
export interface Block extends Graph {
  readonly size: number;
  readonly weight: Float64Array;
  readonly leak: Float64Array;
}

/** A factorisation of A. Both methods work in place. */
export interface Factors {
  solve(x: Float64Array): void;
  solveTransposed(x: Float64Array): void;
}

/**
 * Solves A x = b. A block without leak is a recurrent class: there it solves A x + gain = b, with x = 0 at one state.
 */
export interface BlockSolver {
  /** Whether small entries of a solution are as accurate, relatively, as large ones. */
  readonly isEntrywise: boolean;
  /**
   * Returns the gain, 0 where there is none, or undefined if the method gave up. An iterative method starts from `x`
   * and aims at a residual of `tolerance`.
   */
  solve(b: Float64Array, x: Float64Array, tolerance: number): number | undefined;
  /** As `solve`, but x and the gain bound the solution for every right side between −b and b. */
  bound(b: Float64Array, x: Float64Array): number | undefined;
}

/**
 * Elimination adds this to every leak. Escape times then stay within the range of doubles, however deep a well of
 * the chain is, and nothing changes where they are below `MAX_TIME`.
 */
export const LEAK_FLOOR = 1e-100;
export const MAX_TIME = 1e80;

/** The block in which `pin` ends the chain. It has the same graph, so a plan of elimination still fits. */
export function pinned(block: Block, pin: number): Block {
  const { size, start, target } = block;
  const weight = block.weight.slice().fill(0, start[pin], start[pin + 1]);
  const leak = new Float64Array(size);
  for (let entry = target.indexOf(pin), row = 0; entry >= 0; entry = target.indexOf(pin, entry + 1)) {
    while (start[row + 1] <= entry) row++;
    leak[row] = weight[entry];
    weight[entry] = 0;
  }
  leak[pin] = 1;
  return { size, start, target, weight, leak };
}

/** A x, from differences, which keeps its digits where x is large and nearly constant. */
export function apply({ size, start, target, weight, leak }: Block, x: Float64Array, result: Float64Array): void {
  for (let row = 0; row < size; row++) {
    const own = x[row];
    let sum = leak[row] * own;
    for (let entry = start[row], end = start[row + 1]; entry < end; entry++)
      sum += weight[entry] * (own - x[target[entry]]);
    result[row] = sum;
  }
}

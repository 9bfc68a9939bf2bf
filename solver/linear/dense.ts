import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Block, Factors } from './block.js';
import { maxNorm } from './vectors.js';

/** Ordinary LU subtracts, and so loses about as many digits as the longest stay in the block has. */
const MAX_STAY = 1e5;

/** What that loss can amount to, relative to the largest entry of a solution. */
export const DENSE_NOISE = 1e-8;

/** Undefined where the block is left too rarely for ordinary LU. */
export function denseFactors({ size, start, target, weight, leak }: Block): Factors | undefined {
  const matrix = Matrix.zeros(size, size);
  for (let row = 0; row < size; row++) {
    let diagonal = leak[row];
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      matrix.set(row, target[entry], -weight[entry]);
      diagonal += weight[entry];
    }
    matrix.set(row, row, diagonal);
  }
  const lu = new LuDecomposition(matrix);
  if (lu.isSingular()) return undefined;
  const solveWith = (factors: LuDecomposition, x: Float64Array): void =>
    x.set(factors.solve(Matrix.columnVector(x)).getColumn(0));
  const stay = new Float64Array(size).fill(1);
  solveWith(lu, stay);
  if (!(maxNorm(stay) <= MAX_STAY)) return undefined;
  return {
    solve: (x) => solveWith(lu, x),
    solveTransposed: (x) => solveWith(new LuDecomposition(matrix.transpose()), x),
  };
}

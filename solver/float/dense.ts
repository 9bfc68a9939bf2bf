import { LuDecomposition, Matrix } from 'ml-matrix';

/** Ordinary LU subtracts, and so loses about as many digits as the longest stay in the block has. */
const MAX_STAY = 1e5;

/** A small block as the kernels hold it: see `solver/kernels/linear/block.ts`. */
export interface Block {
  readonly start: Int32Array;
  readonly target: Int32Array;
  readonly weight: Float64Array;
  readonly leak: Float64Array;
}

/** Solves in place. */
export type DenseSolver = (x: Float64Array, isTransposed: boolean) => void;

/** Undefined where the block is left too rarely for ordinary LU. */
export function denseSolver({ start, target, weight, leak }: Block): DenseSolver | undefined {
  const size = leak.length;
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
  const solve: DenseSolver = (x, isTransposed) => {
    const factors = isTransposed ? new LuDecomposition(matrix.transpose()) : lu;
    x.set(factors.solve(Matrix.columnVector(x)).getColumn(0));
  };
  const stay = new Float64Array(size).fill(1);
  solve(stay, false);
  return stay.every((time) => Math.abs(time) <= MAX_STAY) ? solve : undefined;
}

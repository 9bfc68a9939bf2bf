import { Doubles } from '../arrays';
import { factoriseDense, solveDense } from '../host';
import { Factors, Block } from './block';

/** Ordinary LU, by ml-matrix. It subtracts, so the host refuses a block in which that would cost more than the noise. */
export class DenseFactors extends Factors {
  private number: i32 = -1;

  constructor() {
    super();
    this.noise = 1e-8;
  }

  factorise(block: Block): bool {
    this.number = factoriseDense(block.start, block.target, block.weight, block.leak);
    return this.number >= 0;
  }

  solve(x: Doubles): void {
    solveDense(this.number, x, false);
  }

  solveTransposed(x: Doubles): void {
    solveDense(this.number, x, true);
  }
}

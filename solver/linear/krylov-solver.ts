import type { ProgressListener } from '../progress.js';
import { BiCgStab } from './bicgstab.js';
import { apply, type Block, type BlockSolver } from './block.js';
import { IncompleteFactors } from './incomplete-factors.js';
import { argMax, combine, maxNorm, sum } from './vectors.js';

/** Below this leak in every row, the constant vector is nearly in the kernel of A. */
const SMALL_LEAK = 0.02;
/** One solve cannot reduce a residual by more. */
const ATTAINABLE = 1e-14;

/**
 * Preconditioned BiCGStab. Where A is singular or nearly so, adding the leak to one column moves that eigenvalue to
 * about 1 and leaves the others alone. The unknown of that column then carries the gain, or the common level of x.
 */
export class KrylovSolver implements BlockSolver {
  readonly isEntrywise: boolean = false;
  private readonly factors: IncompleteFactors;
  private readonly iteration: BiCgStab;
  private readonly residual: Float64Array;
  private readonly meanLeak: number;
  /** With mean 1, or all 0 where A needs no help. */
  private readonly column: Float64Array;
  private readonly isShifted: boolean;
  private readonly pin: number;
  private times: Float64Array | undefined;

  constructor(
    private readonly block: Block,
    private readonly isRecurrent: boolean,
    public maxIterations: number,
    onProgress: ProgressListener | undefined,
  ) {
    const { size, start, target, weight, leak } = block;
    this.factors = new IncompleteFactors(block);
    this.meanLeak = sum(leak) / size;
    this.isShifted = maxNorm(leak) < SMALL_LEAK;
    this.column = new Float64Array(size).fill(isRecurrent ? 1 : 0);
    if (this.isShifted && !isRecurrent) combine(this.column, this.column, 1 / this.meanLeak, leak, 0);
    const inflow = (this.residual = new Float64Array(size));
    for (let entry = 0; entry < start[size]; entry++) inflow[target[entry]] += weight[entry];
    this.pin = argMax(inflow);
    this.iteration = new BiCgStab(
      size,
      (x, result) => this.factors.apply(x, result, this.pin, this.column),
      (iteration) => onProgress?.({ message: `solving a block of ${size} states, step ${iteration + 1}` }),
    );
  }

  solve(b: Float64Array, x: Float64Array, tolerance: number): number | undefined {
    const { residual, pin, factors } = this;
    apply(this.block, x, residual);
    combine(residual, b, -1, residual, 0);
    let level = this.isShifted ? sum(residual) / residual.length : 0;
    combine(residual, residual, -level, this.column, 0);
    factors.solveLower(residual);
    // Scaled to 1, so that inner products neither overflow nor vanish.
    const norm = maxNorm(residual);
    if (norm > 0) for (let row = 0; row < residual.length; row++) residual[row] /= norm;
    const aim = norm > 0 ? Math.max(tolerance / norm, ATTAINABLE) : 0;
    if (!this.iteration.solve(residual, aim, this.maxIterations)) return undefined;
    const change = factors.solveUpper(this.iteration.solution);
    if (this.isShifted) level += norm * change[pin];
    const shift = this.isRecurrent ? -(x[pin] + norm * change[pin]) : this.isShifted ? level / this.meanLeak : 0;
    combine(x, x, norm, change, shift);
    return this.isRecurrent ? level : 0;
  }

  /** A⁻¹ has no negative entry. So b ≤ level × leak + rest gives x ≤ level + rest × the times to leave. */
  bound(b: Float64Array, x: Float64Array): number | undefined {
    const { leak } = this.block;
    const largest = maxNorm(b);
    let level = 0;
    let rest = 0;
    for (let row = 0; row < b.length; row++) {
      if (leak[row] > 0) level = Math.max(level, b[row] / leak[row]);
      else rest = Math.max(rest, b[row]);
    }
    x.fill(level);
    if (rest === 0 && !this.isRecurrent && level <= 1e4 * largest) return 0;
    const times = (this.times ??= this.provenTimes());
    if (!times) return undefined;
    if (this.isRecurrent) combine(x, x, 2 * largest, times, 0);
    else if (level <= (largest - rest) * maxNorm(times)) combine(x, x, rest, times, 0);
    else combine(x, x.fill(0), largest, times, 0);
    return this.isRecurrent ? largest : 0;
  }

  /** Some t with A t ≥ 1, checked, which bounds the expected times to leave the block or to reach the pin. */
  private provenTimes(): Float64Array | undefined {
    const { block, pin, isRecurrent, residual } = this;
    const b = new Float64Array(block.size).fill(isRecurrent ? 0 : 1);
    if (isRecurrent) b[pin] = -block.size;
    const times = new Float64Array(block.size);
    for (const tolerance of [0.5, 1e-3, 1e-6]) {
      if (this.solve(b, times, tolerance) === undefined) return undefined;
      apply(block, times, residual);
      if (isRecurrent) residual[pin] = Infinity;
      let least = Infinity;
      for (let row = 0; row < block.size; row++) least = Math.min(least, residual[row]);
      if (!(least > 1e-13 * maxNorm(times))) continue;
      for (let row = 0; row < block.size; row++) times[row] /= least;
      return times;
    }
    return undefined;
  }
}

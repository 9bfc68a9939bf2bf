import { copyInto, room, Doubles } from '../arrays';
import { onIterationStep } from '../host';
import { Block } from './block';
import { IncompleteFactors } from './incomplete-factors';
import { Iteration, Shift } from './iterative-solver';
import { combine, dot, maxNorm, rescale } from './vectors';

/** On trial, the residual must shrink at this rate, once it has had its grace. */
const TRIAL_RATE: f64 = 0.75;
const TRIAL_GRACE: f64 = 300;
const MAX_STEPS = 5000;

/** Van der Vorst's stabilised biconjugate gradient method, preconditioned. The unknown of the pin carries the level. */
export class BiCgStab extends Iteration {
  private readonly factors: IncompleteFactors;
  private readonly solution: Doubles;
  private readonly shadow: Doubles;
  private readonly direction: Doubles;
  private readonly image: Doubles;
  private readonly smoothed: Doubles;

  /** A trial gives up as soon as convergence is slow. */
  constructor(
    block: Block,
    private readonly shift: Shift,
    private readonly isTrial: bool,
  ) {
    super();
    this.factors = new IncompleteFactors(block, shift);
    this.solution = room<f64>(block.size);
    this.shadow = room<f64>(block.size);
    this.direction = room<f64>(block.size);
    this.image = room<f64>(block.size);
    this.smoothed = room<f64>(block.size);
  }

  run(b: Doubles, tolerance: f64): Doubles | null {
    this.factors.solveLower(b);
    if (!this.iterate(b, tolerance)) return null;
    const y = this.factors.solveUpper(this.solution);
    this.level = this.shift.isNeeded ? y[this.shift.pin] : 0;
    return y;
  }

  private iterate(residual: Doubles, tolerance: f64): bool {
    const solution = this.solution.fill(0);
    const shadow = this.shadow;
    const direction = this.direction;
    const image = this.image;
    const smoothed = this.smoothed;
    let norm = maxNorm(residual);
    let best = norm;
    let limit = TRIAL_GRACE * norm;
    let rho: f64 = 0;
    for (let step = 1; !(norm <= tolerance); step++, limit *= TRIAL_RATE) {
      best = min(best, norm);
      if (step > MAX_STEPS || !isFinite(norm) || (this.isTrial && best > limit)) return false;
      onIterationStep(residual.length, step);
      // Also after a breakdown, where the residual has turned orthogonal to the shadow.
      if (!(abs(rho) > 1e-10 * norm)) {
        rescale(copyInto<f64>(shadow, residual), 1 / norm, 0);
        copyInto<f64>(direction, residual);
        rho = dot(shadow, residual);
      }
      this.passes += 4;
      this.factors.apply(direction, image);
      const alpha = rho / dot(shadow, image);
      combine(residual, residual, -alpha, image);
      this.factors.apply(residual, smoothed);
      const square = dot(smoothed, smoothed);
      const omega = square > 0 ? dot(smoothed, residual) / square : 0;
      combine(solution, solution, alpha, direction);
      combine(solution, solution, omega, residual);
      combine(residual, residual, -omega, smoothed);
      norm = maxNorm(residual);
      const nextRho = omega === 0 ? 0 : dot(shadow, residual);
      combine(direction, direction, -omega, image);
      combine(direction, residual, (nextRho / rho) * (alpha / omega), direction);
      rho = nextRho;
    }
    return true;
  }
}

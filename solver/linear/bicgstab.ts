import { combine, dot, maxNorm } from './vectors.js';

/** Van der Vorst's stabilised biconjugate gradient method, with its work vectors kept between solves. */
export class BiCgStab {
  readonly solution: Float64Array;
  private readonly shadow: Float64Array;
  private readonly direction: Float64Array;
  private readonly image: Float64Array;
  private readonly smoothed: Float64Array;

  constructor(
    size: number,
    private readonly multiply: (x: Float64Array, result: Float64Array) => void,
    private readonly onIteration: (iteration: number) => void,
  ) {
    this.solution = new Float64Array(size);
    this.shadow = new Float64Array(size);
    this.direction = new Float64Array(size);
    this.image = new Float64Array(size);
    this.smoothed = new Float64Array(size);
  }

  /** Solves from zero, using up `residual`, the right side. False if the iterations run out first. */
  solve(residual: Float64Array, tolerance: number, maxIterations: number): boolean {
    const { solution, shadow, direction, image, smoothed } = this;
    solution.fill(0);
    let norm = maxNorm(residual);
    let rho = 0;
    for (let iteration = 0; !(norm <= tolerance); iteration++) {
      if (iteration >= maxIterations || !Number.isFinite(norm)) return false;
      this.onIteration(iteration);
      // Also after a breakdown, where the residual has turned orthogonal to the shadow.
      if (!(Math.abs(rho) > 1e-10 * norm)) {
        for (let index = 0; index < shadow.length; index++) shadow[index] = residual[index] / norm;
        direction.set(residual);
        rho = dot(shadow, residual);
      }
      this.multiply(direction, image);
      const alpha = rho / dot(shadow, image);
      combine(residual, residual, -alpha, image, 0);
      this.multiply(residual, smoothed);
      const omega = dot(smoothed, residual) / dot(smoothed, smoothed) || 0;
      combine(solution, solution, alpha, direction, 0);
      combine(solution, solution, omega, residual, 0);
      combine(residual, residual, -omega, smoothed, 0);
      norm = maxNorm(residual);
      const nextRho = omega === 0 ? 0 : dot(shadow, residual);
      combine(direction, direction, -omega, image, 0);
      combine(direction, residual, (nextRho / rho) * (alpha / omega), direction, 0);
      rho = nextRho;
    }
    return true;
  }
}

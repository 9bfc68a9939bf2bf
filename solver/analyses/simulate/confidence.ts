import type { Estimate } from '../results.js';

export const CONFIDENCE = 0.95;
/** More degrees of freedom would narrow the interval by a thousandth at most. */
const MAX_DEGREES = 1000;

/** Welford's running mean and spread of independent results. */
export class Tally {
  private count = 0;
  private mean = 0;
  private squares = 0;

  add(result: number): void {
    const step = result - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (result - this.mean);
  }

  /** `quantile` is `studentQuantile` for one less than the number of results. */
  estimate(quantile: number): Estimate {
    const { count, mean, squares } = this;
    const margin = quantile * Math.sqrt(squares / (count - 1) / count);
    return { mean, low: mean - margin, high: mean + margin };
  }
}

/** The t for which Student's distribution puts 95% between −t and t. */
export function studentQuantile(degreesOfFreedom: number): number {
  const degrees = Math.min(degreesOfFreedom, MAX_DEGREES);
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (probabilityWithin(middle, degrees) < CONFIDENCE) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(high);
}

/** P(|T| < √degrees × tan(angle)), which is a finite series in the cosine. */
function probabilityWithin(angle: number, degrees: number): number {
  const cosine = Math.cos(angle);
  const isOdd = degrees % 2 === 1;
  let sum = 0;
  let term = isOdd ? cosine : 1;
  for (let power = degrees % 2; power < degrees; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

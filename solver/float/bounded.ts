import { ROUNDING, sumError } from './double-double.js';

/** A vector over the states: each true value is within `error` of `high + low`. Never changed once it is made. */
export interface Bounded {
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly error: Float64Array;
  /** For a gain: states with the same number here, unless it is −1, have exactly the same true value. */
  readonly source?: Int32Array;
}

export function boundedZeros(size: number): Bounded {
  return { high: new Float64Array(size), low: new Float64Array(size), error: new Float64Array(size) };
}

/** Adds high + low to one entry of a vector that is being made. */
export function accumulate(to: Bounded, index: number, high: number, low: number): void {
  const sum = to.high[index] + high;
  const rest = sumError(to.high[index], high, sum) + to.low[index] + low;
  to.error[index] += ROUNDING * (Math.abs(to.high[index]) + Math.abs(high));
  to.high[index] = sum + rest;
  to.low[index] = sumError(sum, rest, sum + rest);
}

/** a + sign × b */
export function addBounded(a: Bounded, sign: 1 | -1, b: Bounded): Bounded {
  const sum = { high: a.high.slice(), low: a.low.slice(), error: a.error.slice() };
  for (let index = 0; index < sum.high.length; index++) {
    accumulate(sum, index, sign * b.high[index], sign * b.low[index]);
    sum.error[index] += b.error[index];
  }
  return sum;
}

export function negateBounded({ high, low, error }: Bounded): Bounded {
  const negated = { high: new Float64Array(high.length), low: new Float64Array(high.length), error };
  for (let index = 0; index < high.length; index++) {
    negated.high[index] = -high[index];
    negated.low[index] = -low[index];
  }
  return negated;
}

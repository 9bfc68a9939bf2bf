/**
 * Numbers of about 32 digits, as the unevaluated sum of two doubles. Residuals and close comparisons use them, with
 * the model's exact numbers, so that the error bounds hold for the model as written and not for its rounded copy.
 */
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { Numbers } from '../model/numbers.js';

/** Bounds the relative error of one operation on such numbers. */
export const ROUNDING = 2 ** -102;
/** The relative error assumed for a number that came from `exp`, `sqrt` and the like. */
export const INEXACT = 2 ** -46;
/** Near this size the second double underflows. */
export const UNDERFLOW = 1e-305;

export interface DoubleDouble {
  readonly high: number;
  readonly low: number;
}

/** a + b − sum, exactly, where sum is the rounded a + b. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** a × b − product, exactly, where product is the rounded a × b (Dekker's method). */
export function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const bSplit = 134217729 * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

export function fromRational(value: Rational): DoubleDouble {
  const high = Q.toNumber(value);
  return { high, low: Number.isFinite(high) ? Q.toNumber(Q.subtract(value, Q.fromDouble(high))) : 0 };
}

/** What rounding took from each number of a column. */
export class LowParts {
  private readonly ofLarge: Float64Array;

  constructor(private readonly numbers: Numbers) {
    this.ofLarge = new Float64Array(numbers.large.length).fill(NaN);
  }

  at(index: number): number {
    const value = this.numbers.value[index];
    const denominator = this.numbers.denominator[index];
    if (denominator <= 0) return denominator === 0 ? 0 : this.large(-denominator - 1);
    const product = value * denominator;
    return (Math.floor(product + 0.5) - product - productError(value, denominator, product)) / denominator;
  }

  private large(slot: number): number {
    if (Number.isNaN(this.ofLarge[slot])) this.ofLarge[slot] = fromRational(this.numbers.large[slot]).low;
    return this.ofLarge[slot];
  }
}

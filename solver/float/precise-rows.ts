import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { Model } from '../model/model.js';
import type { Bounded } from './bounded.js';
import {
  fromRational,
  INEXACT,
  LowParts,
  productError,
  ROUNDING,
  sumError,
  UNDERFLOW,
  type DoubleDouble,
} from './double-double.js';

/** β and 1 − β, each rounded on its own, since the difference would lose a discount near 1. */
export interface Discount {
  readonly factor: DoubleDouble;
  readonly leak: DoubleDouble;
}

export function discountOf(factor: Rational): Discount {
  return { factor: fromRational(factor), leak: fromRational(Q.subtract(Q.ONE, factor)) };
}

/** A sum of terms from the model's rows in double-double arithmetic. It keeps its result in fields, to allocate nothing. */
export class PreciseSum {
  high: number = NaN;
  low: number = NaN;
  /** Bounds the rounding, that of inexact numbers in the model included. */
  error: number = NaN;
  /** The sum of the terms' magnitudes. */
  size: number = NaN;
  private readonly probabilityLow: LowParts;
  private readonly rewardLow: LowParts;

  constructor(private readonly model: Model) {
    this.probabilityLow = new LowParts(model.probability);
    this.rewardLow = new LowParts(model.reward);
  }

  reset(high: number, low: number, error: number): void {
    this.high = high;
    this.low = low;
    this.error = error;
    this.size = Math.abs(high);
  }

  store(to: Bounded, index: number): void {
    to.high[index] = this.high;
    to.low[index] = this.low;
    to.error[index] = this.error;
  }

  add(high: number, low: number): void {
    const sum = this.high + high;
    const rest = sumError(this.high, high, sum) + this.low + low;
    const size = Math.abs(high);
    if (this.high !== 0 || low !== 0)
      this.error += ROUNDING * (Math.abs(this.high) + size) + (size > 0 ? UNDERFLOW : 0);
    this.high = sum + rest;
    this.low = sumError(sum, rest, sum + rest);
    this.size += size;
  }

  addProduct(factor: DoubleDouble, high: number, low: number): void {
    const product = factor.high * high;
    this.add(product, productError(factor.high, high, product) + factor.high * low + factor.low * high);
  }

  addReward(choice: number, sign: number): void {
    const { value, denominator } = this.model.reward;
    this.add(sign * value[choice], sign * this.rewardLow.at(choice));
    if (denominator[choice] === 0) this.error += INEXACT * Math.abs(value[choice]);
    if (denominator[choice] < 0) this.error += UNDERFLOW;
  }

  /**
   * Adds factor × Σ p (x[j] − x[state]) over the choice's row. Differences make the rounding small beside the steps of
   * x, however large x is.
   */
  addDrift(choice: number, state: number, factor: DoubleDouble, high: Float64Array, low: Float64Array): void {
    const { transitionStart, target } = this.model;
    const { value: probability, denominator } = this.model.probability;
    const ownHigh = high[state];
    const ownLow = low[state];
    const end = transitionStart[choice + 1];
    let sum = 0;
    let rest = 0;
    let size = 0;
    let lowSize = 0;
    let error = 0;
    for (let t = transitionStart[choice]; t < end; t++) {
      const next = target[t];
      const step = high[next] - ownHigh;
      const stepLow = low[next] - ownLow;
      if (step === 0 && stepLow === 0) continue;
      const p = probability[t];
      const term = p * step;
      const total = sum + term;
      rest += sumError(sum, term, total) + productError(p, step, term);
      rest += p * (sumError(high[next], -ownHigh, step) + stepLow) + this.probabilityLow.at(t) * step;
      sum = total;
      size += Math.abs(term);
      lowSize += p * Math.abs(stepLow);
      if (denominator[t] === 0) error += INEXACT * Math.abs(term);
      if (p < UNDERFLOW) error += UNDERFLOW * Math.abs(step);
    }
    if (size + lowSize > 0)
      error += (end - transitionStart[choice]) * (ROUNDING * size + 2 ** -50 * lowSize) + UNDERFLOW;
    const before = this.size;
    this.addProduct(factor, sum, rest);
    this.error += Math.abs(factor.high) * error;
    this.size = before + Math.abs(factor.high) * size;
  }
}

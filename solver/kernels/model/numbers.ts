import { Doubles, filled } from '../arrays';
import { lowOfLarge } from '../host';
import { productError } from '../precise/double-double';

/** A column of exact numbers. `solver/model/numbers.ts` says what a value and its denominator stand for. */
export class Numbers {
  private readonly largeLows: Doubles;

  constructor(
    readonly value: Doubles,
    private readonly isReward: bool,
    largeCount: i32,
  ) {
    this.largeLows = filled<f64>(largeCount, NaN);
  }

  /** What rounding took from the number. */
  @inline
  low(value: f64, denominator: f64): f64 {
    if (denominator <= 0) return denominator === 0 ? 0 : this.largeLow(i32(-denominator) - 1);
    const product = value * denominator;
    return (nearest(product) - product - productError(value, denominator, product)) / denominator;
  }

  private largeLow(slot: i32): f64 {
    if (isNaN(this.largeLows[slot])) this.largeLows[slot] = lowOfLarge(this.isReward, slot);
    return this.largeLows[slot];
  }
}

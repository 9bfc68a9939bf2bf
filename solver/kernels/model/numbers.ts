import { filled, Doubles } from '../arrays';
import { lowOfLarge } from '../host';
import { productError } from '../precise/double-double';

/** A column of exact numbers, laid out as on the host: see `solver/model/numbers.ts`. */
export class Numbers {
  private readonly largeLows: Doubles;

  constructor(
    readonly value: Doubles,
    readonly denominator: Doubles,
    private readonly isReward: bool,
    largeCount: i32,
  ) {
    this.largeLows = filled<f64>(largeCount, NaN);
  }

  /** What rounding took from the number. */
  @inline
  low(index: i32): f64 {
    const value = this.value[index];
    const denominator = this.denominator[index];
    if (denominator <= 0) return denominator === 0 ? 0 : this.largeLow(i32(-denominator) - 1);
    const product = value * denominator;
    return (nearest(product) - product - productError(value, denominator, product)) / denominator;
  }

  private largeLow(slot: i32): f64 {
    if (isNaN(this.largeLows[slot])) this.largeLows[slot] = lowOfLarge(this.isReward, slot);
    return this.largeLows[slot];
  }
}

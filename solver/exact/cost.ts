import { bitLength, lcm } from '../arithmetic/gcd.js';
import type { Rational } from '../arithmetic/rational.js';
import { choiceCount, transitionCount, type Model } from '../model/model.js';
import { exactAt } from '../model/numbers.js';
import { tabledExact } from '../model/tabled.js';

/** Exact arithmetic is the default up to this cost. */
export const QUICK = 1;
/** It takes over from floating point that cannot decide up to this cost. */
export const BEARABLE = 100;

/** Beyond this the estimate is not worth its own time. */
const MAX_TRANSITIONS = 200_000;
const MAX_ROW_DENOMINATOR = 1n << 65_536n;

/**
 * What an exact solve costs, from the model alone, in units of roughly a third of a second. By Cramer's rule the
 * fractions are about as long as the rows' denominators together, and each choice pays a gcd of that length.
 */
export function exactCost(model: Model, discount: Rational): number {
  if (!model.isExact || transitionCount(model) > MAX_TRANSITIONS) return Infinity;
  const { stateCount, choiceStart, transitionStart } = model;
  let bits = stateCount * (bitLength(discount.d) - 1);
  const rewardDenominators = new Set<bigint>();
  for (let state = 0; state < stateCount; state++) {
    let longest = 0;
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      let denominator = 1n;
      for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) {
        denominator = lcm(denominator, tabledExact(model.probability, t).d);
        if (denominator > MAX_ROW_DENOMINATOR) return Infinity;
      }
      longest = Math.max(longest, bitLength(denominator) - 1);
      rewardDenominators.add(exactAt(model.reward, choice).d);
    }
    bits += longest;
  }
  for (const denominator of rewardDenominators) bits += bitLength(denominator) - 1;
  const words = bits / 64 + 4;
  const fill = Math.min(stateCount ** 2, 50 * transitionCount(model));
  return (choiceCount(model) * words * (words + 60) + 10 * transitionCount(model) * words + fill * words) / 2e6;
}

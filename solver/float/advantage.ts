/**
 * Advantages in floating point. One pass in doubles settles all that are clearly not 0. The others are computed again
 * in double-double arithmetic, each with its own error bound, and count as 0 only within that bound.
 */
import type { Advantage } from '../arithmetic/arithmetic.js';
import { maxNorm } from '../linear/vectors.js';
import { choiceCount, type Model, type Policy } from '../model/model.js';
import { areTwins } from '../model/policy.js';
import type { Bounded } from './bounded.js';
import { INEXACT } from './double-double.js';
import type { Discount } from './precise-rows.js';
import type { Workspace } from './workspace.js';

/** At rough precision, an advantage counts from this share of the values compared. */
const ROUGH_TOLERANCE = 1e-11;
/** A loss below this share of the state's value would keep too few digits in doubles. */
const SMALL_LOSS = 1e-8;
/** The widest error bound that still makes a tie, relative to the terms compared. */
const SHARP = { exact: 1e-13, inexact: 1e-7 };

export interface Comparison {
  readonly policy: Policy;
  readonly discount: Discount;
  readonly u: Bounded;
  readonly withRewards: boolean;
  readonly allowed: Uint8Array | undefined;
  /** A further allowance for error at rough precision. */
  readonly slack: number;
}

export function floatAdvantage(workspace: Workspace, comparison: Comparison): Advantage<Float64Array> {
  const { model, largestReward } = workspace;
  const { choiceStart, transitionStart } = model;
  const { policy, u, allowed, slack } = comparison;
  const values = new Float64Array(choiceCount(model));
  const reward = comparison.withRewards ? model.reward.value : values;
  // The policy's own action is the yardstick, also where an earlier level has dropped it.
  const needed = allowed?.slice();
  if (needed) for (let state = 0; state < policy.length; state++) needed[policy[state]] = 1;
  computeWorth(model, reward, comparison.discount.factor.high, u.high, needed, values);

  const isRough = workspace.precision === 'rough';
  const judge = new CloseCalls(workspace, comparison);
  const errorBound = isRough ? 0 : 4 * maxNorm(u.error);
  const rounding = isRough ? 0 : (model.isExact ? 2 * Number.EPSILON : INEXACT) * (maxNorm(u.high) + largestReward);
  let improves = false;
  for (let state = 0; state < policy.length; state++) {
    const first = choiceStart[state];
    const end = choiceStart[state + 1];
    const chosen = policy[state];
    const own = values[chosen];
    const size = Math.abs(u.high[state]);
    const doubt = isRough
      ? slack + ROUGH_TOLERANCE * (size + Math.abs(own))
      : errorBound + rounding * (transitionStart[end] - transitionStart[first] + 4) + SMALL_LOSS * size;
    for (let choice = first; choice < end; choice++) {
      let gamma = values[choice] - own;
      if (choice === chosen || (allowed !== undefined && allowed[choice] === 0)) gamma = 0;
      else if (!(Math.abs(gamma) > doubt)) gamma = isRough ? 0 : judge.advantage(state, choice);
      if (gamma > 0) improves = true;
      values[choice] = gamma;
    }
  }
  return { values, improves, hasTies: judge.hasTies, tolerance: judge.tolerance, isBlurred: judge.isBlurred };
}

/** reward + β P x for each allowed choice. */
export function computeWorth(
  { transitionStart, target, probability }: Model,
  reward: Float64Array,
  factor: number,
  x: Float64Array,
  allowed: Uint8Array | undefined,
  worth: Float64Array,
): void {
  const p = probability.value;
  for (let choice = 0; choice < worth.length; choice++) {
    if (allowed !== undefined && allowed[choice] === 0) continue;
    let sum = 0;
    for (let t = transitionStart[choice], end = transitionStart[choice + 1]; t < end; t++) sum += p[t] * x[target[t]];
    worth[choice] = reward[choice] + factor * sum;
  }
}

class CloseCalls {
  hasTies: boolean = false;
  tolerance: number | undefined;
  isBlurred: boolean = false;
  private readonly opposite: Discount['factor'];

  constructor(
    private readonly workspace: Workspace,
    private readonly comparison: Comparison,
  ) {
    const { high, low } = comparison.discount.factor;
    this.opposite = { high: -high, low: -low };
  }

  advantage(state: number, choice: number): number {
    const { model, sum, largestReward } = this.workspace;
    const { policy, u, withRewards, discount } = this.comparison;
    const chosen = policy[state];
    if (areTwins(model, choice, chosen)) return 0;
    if (this.keepsGain(state, choice)) {
      this.hasTies = true;
      return 0;
    }
    sum.reset(0, 0, discount.factor.high * (this.inheritedError(state, choice) + this.inheritedError(state, chosen)));
    if (withRewards) {
      sum.addReward(choice, 1);
      sum.addReward(chosen, -1);
    }
    sum.addDrift(choice, state, discount.factor, u.high, u.low);
    sum.addDrift(chosen, state, this.opposite, u.high, u.low);
    if (Math.abs(sum.high) > sum.error * (1 + 1e-9)) return sum.high;
    this.hasTies = true;
    this.tolerance = Math.max(this.tolerance ?? 0, 2 * sum.error);
    this.isBlurred ||= !(sum.error <= (model.isExact ? SHARP.exact : SHARP.inexact) * (sum.size + largestReward));
    return 0;
  }

  /** Whether u is a gain, and the choice leads only to states known to share it. */
  private keepsGain(state: number, choice: number): boolean {
    const { transitionStart, target } = this.workspace.model;
    const { source } = this.comparison.u;
    if (!source || source[state] < 0) return false;
    for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) {
      if (source[target[t]] !== source[state]) return false;
    }
    return true;
  }

  private inheritedError(state: number, choice: number): number {
    const { transitionStart, target, probability } = this.workspace.model;
    const { error } = this.comparison.u;
    let total = 0;
    for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) {
      if (target[t] !== state) total += probability.value[t] * (error[target[t]] + error[state]);
    }
    return total;
  }
}

/**
 * Advantages in floating point. One pass in doubles settles all that are clearly not 0. The others are computed again
 * in double-double arithmetic, each with its own error bound, and count as 0 only within that bound.
 */
import { room, Bytes, Doubles } from '../arrays';
import { Chain } from '../chain/chain';
import { AIM } from '../chain/refinement';
import { areTwins } from '../host';
import { maxNorm } from '../linear/vectors';
import { Bounded } from '../precise/bounded';
import { INEXACT } from '../precise/double-double';
import { PreciseSum } from '../precise/precise-sum';
import { Precision } from '../workspace';

/** At rough precision, an advantage counts from this share of the values compared. */
const ROUGH_TOLERANCE: f64 = 1e-11;
/** Roughly how far an iterative method's rough solution may be off, in units of its residual. */
const ROUGH_ITERATION_ERROR: f64 = 100;
/** A loss below this share of the state's value would keep too few digits in doubles. */
const SMALL_LOSS: f64 = 1e-8;
/** The widest error bound that still makes a tie, relative to the terms compared. */
const SHARP_EXACT: f64 = 1e-13;
const SHARP_INEXACT: f64 = 1e-7;
/**
 * A policy with ties that rounding leaves open is optimal only up to their sum along a path, and at the next order up to
 * more. So at the utmost precision a loss must exceed its own bound by this factor, and the next order's advantages
 * must likewise exceed what the ties before them hid. That margin stays below `WIDEST_MARGIN` of the terms compared.
 */
const MARGIN_STEP: f64 = 1e3;
const WIDEST_MARGIN: f64 = 1e-18;
/**
 * An advantage of fewer error bounds than this is faint. Where some are, others will have faded below their bounds,
 * and pass for ties.
 */
const FAINT_EXACT: f64 = 1e9;
const FAINT_INEXACT: f64 = 1e3;
const NO_TOLERANCE: f64 = -1;

/** For each allowed choice a of state i: β (Pₐ − P) u, plus r(i, a) − r(i) if asked for. See `Advantage` on the host. */
export class Advantage {
  readonly values: Doubles;
  improves: bool = false;
  hasTies: bool = false;
  tolerance: f64 = NO_TOLERANCE;
  isBlurred: bool = false;
  fades: bool = false;
  /** The largest advantage taken for a tie, in units of its error bound. */
  private hidden: f64 = 0;
  /** The worth of the policy's action in `ownState`, which may have a long row and many rivals. */
  private readonly own: PreciseSum;
  private ownState: i32 = -1;

  constructor(
    private readonly chain: Chain,
    private readonly u: Bounded,
    private readonly withRewards: bool,
    allowed: Bytes | null,
  ) {
    this.values = room<f64>(chain.workspace.model.choiceCount);
    this.own = new PreciseSum(chain.workspace.model);
    this.computeWorth(allowed);
    this.compare(allowed);
    chain.tieMargin = max(chain.tieMargin, MARGIN_STEP * this.hidden);
  }

  private computeWorth(allowed: Bytes | null): void {
    const model = this.chain.workspace.model;
    const factor = this.chain.workspace.discount.factor.high;
    const policy = this.chain.policy;
    const u = this.u.high;
    const values = this.values;
    const reward = this.withRewards ? model.reward.value : values.fill(0);
    for (let choice = 0, end = values.length; choice < end; choice++) {
      if (allowed === null || allowed[choice] === 1)
        values[choice] = reward[choice] + factor * model.expectation(choice, u);
    }
    // The policy's own action is the yardstick, also where an earlier level has dropped it.
    for (let state = 0; allowed !== null && state < policy.length; state++) {
      const choice = policy[state];
      if (allowed[choice] === 0) values[choice] = reward[choice] + factor * model.expectation(choice, u);
    }
  }

  private compare(allowed: Bytes | null): void {
    const workspace = this.chain.workspace;
    const model = workspace.model;
    const policy = this.chain.policy;
    const u = this.u;
    const values = this.values;
    const isRough = workspace.precision === Precision.Rough;
    const slack = this.chain.isIterative ? ROUGH_ITERATION_ERROR * AIM[Precision.Rough] * workspace.largestReward : 0;
    const errorBound = isRough ? 0 : 4 * maxNorm(u.error);
    const rounding = isRough
      ? 0
      : (model.isExact ? 2 * f64.EPSILON : INEXACT) * (maxNorm(u.high) + workspace.largestReward);
    let improves = false;
    for (let state = 0; state < policy.length; state++) {
      const first = model.choiceStart[state];
      const end = model.choiceStart[state + 1];
      const chosen = policy[state];
      const own = values[chosen];
      const size = abs(u.high[state]);
      const doubt = isRough
        ? slack + ROUGH_TOLERANCE * (size + abs(own))
        : errorBound +
          rounding * f64(model.transitionStart[end] - model.transitionStart[first] + 4) +
          SMALL_LOSS * size;
      // Anything that is beyond doubt, so that the loop need not branch on the chosen action.
      values[chosen] = -Infinity;
      for (let choice = first; choice < end; choice++) {
        let gamma = values[choice] - own;
        if (allowed !== null && allowed[choice] === 0) gamma = 0;
        else if (!(abs(gamma) > doubt)) gamma = isRough || choice === chosen ? 0 : this.closeCall(state, choice);
        improves = improves || gamma > 0;
        values[choice] = gamma;
      }
      values[chosen] = 0;
    }
    this.improves = improves;
  }

  private closeCall(state: i32, choice: i32): f64 {
    const workspace = this.chain.workspace;
    const sum = workspace.sum;
    const own = this.own;
    const chosen = this.chain.policy[state];
    if (this.keepsGain(state, choice)) {
      this.hasTies = this.hasTies || !areTwins(choice, chosen);
      return 0;
    }
    if (this.ownState !== state) this.setToWorth(own, state, chosen);
    this.ownState = state;
    this.setToWorth(sum, state, choice);
    const scale = sum.size + own.size + workspace.largestReward;
    sum.add(-own.high, -own.low);
    sum.error += own.error;
    const isFaint = abs(sum.high) <= (workspace.model.isExact ? FAINT_EXACT : FAINT_INEXACT) * sum.error;
    this.fades = this.fades || (isFaint && abs(sum.high) > sum.error * (1 + 1e-9));
    const isOverlooked = isFaint && sum.high > 0 && workspace.overlooksFaintGains;
    const hasMargin = workspace.precision === Precision.Utmost && workspace.model.isExact;
    const margin = hasMargin ? this.chain.tieMargin * (sum.high < 0 ? MARGIN_STEP : 1) : 1;
    const band = max(sum.error * (1 + 1e-9), min(margin * sum.error, WIDEST_MARGIN * scale));
    if (abs(sum.high) > band && !isOverlooked) return sum.high;
    if (areTwins(choice, chosen)) return 0;
    const sharp = workspace.model.isExact ? SHARP_EXACT : SHARP_INEXACT;
    this.hasTies = true;
    this.tolerance = max(this.tolerance, sum.error + abs(sum.high));
    if (abs(sum.high) > this.hidden * sum.error) this.hidden = abs(sum.high) / sum.error;
    this.isBlurred = this.isBlurred || !(sum.error <= sharp * scale);
    return 0;
  }

  /** Less β u(i), which all actions of the state share. */
  private setToWorth(sum: PreciseSum, state: i32, choice: i32): void {
    const factor = this.chain.workspace.discount.factor;
    sum.reset(0, 0, factor.high * this.inheritedError(state, choice));
    if (this.withRewards) sum.addReward(choice, 1);
    sum.addDrift(choice, state, 1, factor, this.u.high, this.u.low);
  }

  /** Whether u is a gain, and the choice leads only to states known to share it. */
  private keepsGain(state: i32, choice: i32): bool {
    const model = this.chain.workspace.model;
    const source = this.u.source;
    if (source === null || source[state] < 0) return false;
    for (let t = model.transitionStart[choice]; t < model.transitionStart[choice + 1]; t++) {
      if (source[model.target(t)] !== source[state]) return false;
    }
    return true;
  }

  private inheritedError(state: i32, choice: i32): f64 {
    const ownError = this.u.ownError;
    const whole = this.driftError(state, choice, this.u.error);
    return ownError === null ? whole : min(whole, this.driftError(state, choice, ownError));
  }

  private driftError(state: i32, choice: i32, error: Doubles): f64 {
    const model = this.chain.workspace.model;
    let total: f64 = 0;
    for (let t = model.transitionStart[choice]; t < model.transitionStart[choice + 1]; t++) {
      if (model.target(t) !== state) total += model.probability(t) * (error[model.target(t)] + error[state]);
    }
    return total;
  }
}

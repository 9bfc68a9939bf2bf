import type { Arithmetic, Need, Reported, StepKernels } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import { argMax, maxNorm } from '../linear/vectors.js';
import { choiceCount, firstPolicy, transitionCount, type Model, type Policy } from '../model/model.js';
import type { ArithmeticName, SolveOptions } from '../solution.js';
import { addBounded, negateBounded, type Bounded } from './bounded.js';
import { FloatChain } from './float-chain.js';
import { discountOf } from './precise-rows.js';
import { findStart, headFor } from './start.js';
import { floatStepKernels } from './step-kernels.js';
import { Workspace } from './workspace.js';

/** Below this many transitions no short cut is worth its own time. */
const SMALL_MODEL = 30_000;
/** With rows this many times longer than a policy's, a pass over all actions costs more than an evaluation. */
const MANY_ACTIONS = 32;
/** A chain that takes this long to cross has wells, and the next policies would only deepen them. */
const METASTABLE_TIME = 1e15;
/** Ties are followed through this many orders at least, and further while the transitions visited stay in budget. */
const LEAST_TIE_ORDERS = 6;
const TIE_BUDGET = 2e6;

export class FloatArithmetic implements Arithmetic<Bounded, Float64Array> {
  readonly name: ArithmeticName = 'float';
  readonly step: StepKernels<Float64Array>;
  private readonly workspace: Workspace;
  private latest: FloatChain | undefined;
  private hasDetoured: boolean = false;

  constructor(
    readonly model: Model,
    options: SolveOptions,
  ) {
    this.workspace = new Workspace(model, options);
    this.step = floatStepKernels(this.workspace);
    if (options.trace) this.workspace.precision = 'utmost';
    else if (transitionCount(model) < SMALL_MODEL) this.workspace.precision = 'bounds';
  }

  start(discount: Rational): Policy {
    const { model, workspace } = this;
    if (transitionCount(model) < SMALL_MODEL || choiceCount(model) === model.stateCount) {
      if (choiceCount(model) === model.stateCount) this.sharpen('bounds');
      return firstPolicy(model);
    }
    if (choiceCount(model) > MANY_ACTIONS * model.stateCount) return firstPolicy(model);
    const { policy, values, hasSettled } = findStart(model, Q.toNumber(discount));
    workspace.guess = values;
    if (hasSettled) this.sharpen('bounds');
    return policy;
  }

  /** One discount for the life of this object. */
  chain(policy: Policy, discount: Rational): FloatChain {
    if (this.latest?.policy === policy) return this.latest;
    this.latest?.solver.retire();
    return (this.latest = new FloatChain(this.workspace, policy, discountOf(discount)));
  }

  add(a: Bounded, b: Bounded): Bounded {
    return addBounded(a, 1, b);
  }

  negate(a: Bounded): Bounded {
    return negateBounded(a);
  }

  approximate(a: Bounded): Float64Array {
    return a.high;
  }

  report({ high, low, error }: Bounded, sign: 1 | -1): Reported {
    const { largestReward } = this.workspace;
    const largest = maxNorm(high);
    const negligible = 1e-9 * (largest + largestReward);
    const values = new Float64Array(high.length);
    let largestError = 0;
    let entrywiseError = 0;
    for (let state = 0; state < high.length; state++) {
      const size = Math.abs(high[state]);
      const isNoise = size <= error[state] && error[state] <= negligible;
      const bound = error[state] + (isNoise ? size : Math.abs(low[state]));
      values[state] = isNoise ? 0 : sign * high[state];
      largestError = Math.max(largestError, bound);
      if (bound > entrywiseError * size) entrywiseError = bound / size;
    }
    // Where all values cancel to 0, the rewards set the scale.
    const scale = largest + (this.model.isExact ? 1e-12 : 1e-3) * largestReward;
    const relativeError =
      largestError === 0 && largest < Infinity ? 0 : largestError / (largest < Infinity ? scale : NaN);
    return { values, error: largestError, relativeError, entrywiseError };
  }

  sharpen(need: Need): boolean {
    const { workspace } = this;
    if (workspace.precision === need || workspace.precision === 'utmost') return false;
    workspace.precision = need;
    return true;
  }

  lastUsefulOrder(): number {
    const affordable = Math.max(LEAST_TIE_ORDERS, Math.floor(TIE_BUDGET / transitionCount(this.model)));
    return Math.min(this.model.stateCount, affordable);
  }

  /** Once, heads for the best state, which is the bottom of the best well. */
  detour(): Policy | undefined {
    const { latest, workspace } = this;
    if (this.hasDetoured || !latest || !workspace.guess) return undefined;
    if (
      !latest.solver.solvers.some(({ direct }) => direct?.pin !== undefined && direct.longestTime() > METASTABLE_TIME)
    ) {
      return undefined;
    }
    this.hasDetoured = true;
    return headFor(this.model, argMax(workspace.guess), latest.policy);
  }
}

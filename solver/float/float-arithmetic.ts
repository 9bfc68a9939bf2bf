import type { Arithmetic, Need, Reported } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import { choiceCount, firstPolicy, hasManyActions, transitionCount, type Model, type Policy } from '../model/model.js';
import type { ArithmeticName, SolveOptions } from '../solution.js';
import { isAutomatic } from '../stopping/stopping-time.js';
import type { Bounded, Doubles, Workspace } from '../wasm/exports.js';
import { withKernels, type Kernels } from '../wasm/kernels.js';
import { FloatChain } from './float-chain.js';
import { FloatHost } from './float-host.js';
import { loadWorkspace } from './load.js';
import { floatStepKernels, type FloatStepKernels } from './step-kernels.js';

/** As `Precision` in `solver/kernels/workspace.ts`. */
const PRECISIONS: readonly ('rough' | Need)[] = ['rough', 'bounds', 'utmost'];
/** Below this many transitions no short cut is worth its own time. */
const SMALL_MODEL = 30_000;
/** A chain that takes this long to cross has wells, and the next policies would only deepen them. */
const METASTABLE_TIME = 1e15;
/** Ties are followed through this many orders at least, and further while the transitions visited stay in budget. */
const LEAST_TIE_ORDERS = 6;
const TIE_BUDGET = 2e6;

export function withFloatArithmetic<T>(
  model: Model,
  discount: Rational,
  options: SolveOptions,
  work: (arithmetic: FloatArithmetic) => T,
): T {
  return withKernels((kernels) => work(new FloatArithmetic(kernels, model, discount, options)));
}

/** Its vectors live in the kernels' memory, and only until the next call of `chain`. */
export class FloatArithmetic implements Arithmetic<Bounded, Doubles> {
  readonly name: ArithmeticName = 'float';
  readonly step: FloatStepKernels;
  private readonly host: FloatHost;
  private readonly workspace: Workspace;
  private readonly choosesTau: boolean;
  private latest: FloatChain | undefined;
  private hasDetoured: boolean = false;

  constructor(
    private readonly kernels: Kernels,
    readonly model: Model,
    readonly discount: Rational,
    options: SolveOptions,
  ) {
    this.host = kernels.host = new FloatHost(kernels, model, options.onProgress);
    this.workspace = kernels.keep(loadWorkspace(kernels, model, discount, options.linearMethod));
    this.choosesTau = isAutomatic(model, options.stop);
    const hasOneGain = (): boolean => this.latest!.isUnichain || !Q.equals(discount, Q.ONE);
    this.step = floatStepKernels(kernels, this.workspace, () => this.choosesTau && hasOneGain());
    if (options.trace) this.sharpen('utmost');
    else if (transitionCount(model) < SMALL_MODEL || choiceCount(model) === model.stateCount) this.sharpen('bounds');
  }

  start(): Policy {
    const { model, kernels } = this;
    const isWorthIt =
      transitionCount(model) >= SMALL_MODEL && choiceCount(model) > model.stateCount && !hasManyActions(model);
    return isWorthIt ? kernels.ints(kernels.call.findStart(this.workspace)).slice() : firstPolicy(model);
  }

  chain(policy: Policy): FloatChain {
    const { kernels, latest, workspace } = this;
    if (latest?.policy === policy) {
      kernels.keepOnly(workspace, latest.pointer);
      return latest;
    }
    if (latest) kernels.call.retire(latest.pointer);
    kernels.keepOnly(workspace);
    this.host.forgetFactors();
    return (this.latest = new FloatChain(kernels, workspace, policy));
  }

  add(a: Bounded, sign: 1 | -1, b: Bounded): Bounded {
    return this.kernels.keep(this.kernels.call.add(a, sign, b));
  }

  sweepOrder(values: Bounded, gamma: Doubles): Int32Array {
    return this.kernels.ints(this.kernels.call.sweepOrder(this.workspace, values, gamma)).slice();
  }

  report(a: Bounded, sign: 1 | -1): Reported {
    const { kernels, model } = this;
    const [pointer, error, relativeError, entrywiseError] = kernels.doubles(
      kernels.call.report(this.workspace, a, sign),
    );
    const found = kernels.doubles(pointer as Doubles);
    const values = found.length === 1 ? new Float64Array(model.stateCount).fill(found[0]) : found.slice();
    return { values, error, relativeError, entrywiseError };
  }

  sharpen(need: Need): boolean {
    return this.kernels.call.raisePrecision(this.workspace, PRECISIONS.indexOf(need)) === 1;
  }

  overlookFaintGains(): boolean {
    return this.kernels.call.overlookFaintGains(this.workspace) === 1;
  }

  lastUsefulOrder(): number {
    const affordable = Math.max(LEAST_TIE_ORDERS, Math.floor(TIE_BUDGET / transitionCount(this.model)));
    return Math.min(this.model.stateCount, affordable);
  }

  /** The expected number of steps to the first transition in `stops`, in plain doubles. */
  timesUntil(stops: Uint8Array, policy: Policy): Float64Array {
    const { kernels, model } = this;
    const [ones, times] = [choiceCount(model), model.stateCount].map((length) => kernels.call.newDoubles(length, 1));
    kernels.call.untilStop(this.workspace, kernels.putBytes(stops), ones, kernels.putInts(policy), times);
    return kernels.doubles(times).slice();
  }

  /** Once, heads for the best state, which is the bottom of the best well. A user's own τ is left to creep. */
  detour(isCreeping: boolean): Policy | undefined {
    const { kernels, latest } = this;
    if (this.hasDetoured || !latest) return undefined;
    if (!(isCreeping && this.choosesTau) && !(kernels.call.crossingTime(latest.pointer) > METASTABLE_TIME))
      return undefined;
    this.hasDetoured = true;
    return kernels.ints(kernels.call.detour(latest.pointer)).slice();
  }
}

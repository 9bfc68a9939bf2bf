import type { Model, Policy } from '../model/model.js';
import type { ArithmeticName } from '../solution.js';
import type { StoppingTime } from '../stopping/stopping-time.js';
import type { Rational } from './rational.js';
import type { Vector } from './scalar.js';

/**
 * All that the algorithm asks of its numbers, for one model and one discount. `V` is a vector of values over the
 * states, in floating point with its error bound. `W` is a plain vector, for advantages and ψ.
 */
export interface Arithmetic<V, W> {
  readonly name: ArithmeticName;
  readonly model: Model;
  /** 1 for the Laurent series. */
  readonly discount: Rational;
  readonly step: StepKernels<W>;
  /** Vectors from before this call may no longer be used. */
  chain(policy: Policy): Chain<V, W>;
  /** a + sign × b */
  add(a: V, sign: 1 | -1, b: V): V;
  /** The order of states for the automatic τ, from the policy's values and the actions' advantages. */
  sweepOrder(values: V, gamma: W): Int32Array;
  /** The values for people, times `sign`. */
  report(a: V, sign: 1 | -1): Reported;
  /** Works more precisely from now on, if `need` calls for it and there is precision left. True if so. */
  sharpen(need: Need): boolean;
  /** From now on, takes an advantage that is only just proven for a tie. False if that changes nothing. */
  overlookFaintGains(): boolean;
  /** The last order at which it is worth comparing the actions of `allowed` that still tie with the policy's. */
  lastUsefulOrder(policy: Policy, allowed: Uint8Array, order: number): number;
  /** A better policy to go on from, where the last has led somewhere that rounding cannot follow, or the steps creep. */
  detour(isCreeping: boolean): Policy | undefined;
}

/** `bounds`: any proven error bound will do. `utmost`: the bounds so far were too wide. */
export type Need = 'bounds' | 'utmost';

export interface Reported {
  readonly values: Vector;
  /** In floating point, the largest error. */
  readonly error?: number;
  /** The largest error relative to the largest value; NaN where a value is not finite. */
  readonly relativeError: number;
  /** The largest error relative to its own value. */
  readonly entrywiseError: number;
}

/** One policy's matrix P with a discount β, factorised once for every order. */
export interface Chain<V, W> {
  readonly isUnichain: boolean;
  /** r */
  rewards(): V;
  /** −P x */
  negatedNext(x: V): V;
  /** (I − βP)⁻¹ b, for β < 1. Uses up b. */
  discounted(b: V): V;
  /** For β = 1. Uses up b. */
  poisson(b: V): Poisson<V>;
  /** For each allowed choice a of state i: β (Pₐ − P) u, plus r(i, a) − r(i) if asked for. */
  advantage(u: V, withRewards: boolean, allowed: Uint8Array | undefined): Advantage<W>;
}

/** The solution of (I − P) relative + mean = b and (I − P) mean = 0. */
export interface Poisson<V> {
  /** P* b */
  mean(): V;
  /** Zero at one state of each recurrent class. */
  relative(): V;
}

export interface Advantage<W> {
  /** For each choice. A value that rounding cannot tell from 0 is 0. */
  readonly values: W;
  /** Whether some value is positive. */
  readonly improves: boolean;
  /** Whether some choice ties with the policy's and might still differ at a later order. */
  readonly hasTies: boolean;
  /** In floating point, where a tie is not proven: how large a difference could hide in it. */
  readonly tolerance?: number;
  /** Whether that is too large to call it a tie. */
  readonly isBlurred?: boolean;
  /** Whether some values are proven not to be 0, but only just. Then the ties are unlikely to be true ones. */
  readonly fades?: boolean;
}

/** The pieces of one level of the improvement step. P̄ holds the transitions that do not stop. */
export interface StepKernels<W> {
  zeros(length: number): W;
  /** To be read before any other call. */
  view(values: W): Vector;
  /** 1 for each allowed choice whose value is 0. */
  zeroSet(values: W, allowed: Uint8Array | undefined): Uint8Array;
  /** γ − P̄ψ for each choice. */
  lessUnstopped(gamma: W, psi: W, tau: StoppingTime): W;
  /** Sets ψ(i) to the maximum of reward + βP̄ψ, state by state in τ's order. Returns the choices that reach it. */
  sweep(level: Level<W>, psi: W): Uint8Array;
  /** Sets ψ to (I − βP̄)⁻¹ reward, under one policy. */
  untilStop(level: Level<W>, policy: Policy, psi: W): void;
}

/** One level of the improvement step: a decision process of its own, which ends at τ. */
export interface Level<W> {
  readonly tau: StoppingTime;
  readonly reward: W;
  /** Undefined for all choices. */
  readonly allowed: Uint8Array | undefined;
}

import type { Level, StepKernels } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { SolverMemory } from '../linear/choose-solver.js';
import { gather } from '../linear/vectors.js';
import type { Model, Policy } from '../model/model.js';
import { ComponentSolver } from './component-solver.js';
import { discountOf } from './precise-rows.js';
import type { Workspace } from './workspace.js';

/**
 * Sums of advantages that agree to this share of their terms tie. It only steers the choice among improvements:
 * whether there is one is decided by the advantages and their error bounds.
 */
const TIE = 1e-11;

export function floatStepKernels({ model, memory }: Workspace): StepKernels<Float64Array> {
  return {
    zeros: (length) => new Float64Array(length),
    zeroSet,
    lessUnstopped: (gamma, psi, tau) => {
      const stops = tau.stops();
      return gamma.map((value, choice) => cancelled(value, -unstoppedSum(model, choice, psi, stops)));
    },
    sweep: (level, psi) => sweep(model, level, psi),
    untilStop: ({ tau, discount, reward }, policy) => {
      const b = new Float64Array(policy.length);
      gather(b, reward, policy);
      return solveUntilStop(model, policy, discount, tau.stops(), b, memory);
    },
  };
}

/** (I − βP̄)⁻¹ b, in plain doubles. */
export function solveUntilStop(
  model: Model,
  policy: Policy,
  discount: Rational,
  stops: Uint8Array,
  b: Float64Array,
  memory: SolverMemory,
): Float64Array {
  const solver = new ComponentSolver(model, policy, discountOf(discount), memory, undefined, stops);
  const x = new Float64Array(policy.length);
  solver.solve('transient', b, x, new Float64Array(solver.structure.count), 0);
  return x;
}

function zeroSet(values: Float64Array, allowed: Uint8Array | undefined): Uint8Array {
  const set = new Uint8Array(values.length);
  for (let choice = 0; choice < values.length; choice++) {
    if (values[choice] === 0) set[choice] = allowed === undefined ? 1 : allowed[choice];
  }
  return set;
}

/** a + b, or 0 where only rounding is left of them. */
function cancelled(a: number, b: number): number {
  return Math.abs(a + b) > TIE * Math.abs(a) ? a + b : 0;
}

/** In an ordered sweep no set is needed: ψ is still 0 wherever a transition stops. */
function unstoppedSum(model: Model, choice: number, psi: Float64Array, stops: Uint8Array | undefined): number {
  const { transitionStart, target } = model;
  const probability = model.probability.value;
  let sum = 0;
  for (let t = transitionStart[choice], end = transitionStart[choice + 1]; t < end; t++) {
    if (stops === undefined || stops[t] === 0) sum += probability[t] * psi[target[t]];
  }
  return sum;
}

function sweep(model: Model, { tau, discount, reward, allowed }: Level<Float64Array>, psi: Float64Array): Uint8Array {
  const { choiceStart } = model;
  const { order } = tau;
  const isHoward = tau.kind === 'howard';
  const stops = isHoward || tau.kind === 'ordered' ? undefined : tau.stops();
  const factor = Q.toNumber(discount);
  const set = new Uint8Array(reward.length);
  for (let index = 0; index < order.length; index++) {
    const state = order[index];
    let best = 0;
    let bestSize = 0;
    let firstBest = -1;
    for (let choice = choiceStart[state], end = choiceStart[state + 1]; choice < end; choice++) {
      if (allowed !== undefined && allowed[choice] === 0) continue;
      const worth = isHoward
        ? reward[choice]
        : cancelled(reward[choice], factor * unstoppedSum(model, choice, psi, stops));
      const size = Math.abs(reward[choice]) + Math.abs(worth);
      const margin = TIE * (size + bestSize);
      if (firstBest < 0 || worth > best + margin) {
        for (let beaten = Math.max(firstBest, 0); firstBest >= 0 && beaten < choice; beaten++) set[beaten] = 0;
        best = worth;
        bestSize = size;
        firstBest = choice;
      }
      if (!(worth < best - margin)) set[choice] = 1;
    }
    psi[state] = best;
  }
  return set;
}

/**
 * A policy f falls short of the best by the discounted sum of the losses of the actions that it takes:
 *
 *     v* − v_f = Σ βᵗ P_fᵗ loss.
 *
 * No term is negative, so nothing cancels and no tolerance is needed. As β tends to 1, a loss at order k counts at
 * order k − 1 if f returns to it for ever, and at order k if it does not.
 */
import * as Q from '../arithmetic/rational.js';
import { toNumber, type Scalar, type Vector } from '../arithmetic/scalar.js';
import { BIAS, type Criterion } from '../criterion.js';
import { evaluatePolicy } from '../evaluate.js';
import type { Model, Policy } from '../model/model.js';
import { NumbersBuilder } from '../model/numbers.js';
import { chainStructure, type ChainStructure } from '../model/policy.js';
import { NO_LOSS, type PolicyValue, type Solution } from '../solution.js';
import { solve } from '../solve.js';
import type { AnalysisOptions } from './options.js';
import type { PolicyComparison } from './results.js';

type Shortfall = Pick<PolicyComparison, 'behindOrder' | 'behind'>;

export function comparePolicy(
  model: Model,
  policy: Policy,
  criterion: Criterion,
  options: AnalysisOptions = {},
  best: Solution = solve(model, criterion, options),
): PolicyComparison {
  const alike = { ...options, arithmetic: best.arithmetic };
  const own = evaluatePolicy(model, policy, criterion, { ...alike, terms: best.coefficients?.length });
  const shortfall =
    criterion.kind === 'horizon' ? valueShortfall(own, best) : lossShortfall(model, policy, best, alike);
  const behindCount = shortfall.behindOrder.reduce((count, order) => (order === NO_LOSS ? count : count + 1), 0);
  return { criterion, policy, own, best, ...shortfall, behindCount };
}

/** Over a horizon the losses differ from stage to stage, so the values themselves are compared. */
function valueShortfall(own: PolicyValue, best: PolicyValue): Shortfall {
  const tolerance = (own.errorBound ?? 0) + (best.errorBound ?? 0);
  const behindOrder = new Int32Array(own.value!.length).fill(NO_LOSS);
  const behind = Array.from(own.value!, (mine, state): Scalar => {
    const theirs = best.value![state];
    if (typeof mine !== 'number' && typeof theirs !== 'number') {
      if (!Q.equals(mine, theirs)) behindOrder[state] = 0;
      return Q.abs(Q.subtract(theirs, mine));
    }
    const distance = Math.abs(toNumber(theirs) - toNumber(mine));
    if (distance <= tolerance) return 0;
    behindOrder[state] = 0;
    return distance;
  });
  return { behindOrder, behind };
}

function lossShortfall(model: Model, policy: Policy, best: Solution, options: AnalysisOptions): Shortfall {
  const { criterion } = best;
  const chain = chainStructure(model, policy);
  const isDiscounted = criterion.kind === 'discounted';
  const lastOrder = criterion.kind === 'order' ? criterion.order : criterion.kind === 'blackwell' ? Infinity : 0;
  const recurs = (state: number): boolean => !isDiscounted && chain.closed[chain.componentOf[state]] === 1;
  const countsAt = policy.map((choice, state) => {
    const order = best.lossOrder[choice] - (recurs(state) ? 1 : 0);
    return best.lossOrder[choice] === NO_LOSS || order > lastOrder ? NO_LOSS : order;
  });
  const seesAhead = !isDiscounted || Q.sign(criterion.discount) > 0;
  const behindOrder = seesAhead ? leastReachable(chain, countsAt) : countsAt;
  const behind = new Array<Scalar>(model.stateCount).fill(best.arithmetic === 'exact' ? Q.ZERO : 0);
  for (const order of new Set(behindOrder)) {
    if (order === NO_LOSS) continue;
    for (const isRecurrent of [true, false]) {
      const counts = (state: number): boolean => countsAt[state] === order && recurs(state) === isRecurrent;
      if (!policy.some((_, state) => counts(state))) continue;
      const losses = paying(model, policy, best.loss, counts);
      const { value, coefficients } = evaluatePolicy(losses, policy, isDiscounted ? criterion : BIAS, options);
      const sums = value ?? coefficients![isRecurrent ? 0 : 1];
      behindOrder.forEach((first, state) => {
        if (first === order) behind[state] = plus(behind[state], sums[state]);
      });
    }
  }
  return { behindOrder, behind };
}

/** For each state, the least of `orders` over the states that the chain can reach from it, itself included. */
function leastReachable({ graph, count, members, componentOf }: ChainStructure, orders: Int32Array): Int32Array {
  const least = new Int32Array(count).fill(NO_LOSS);
  for (const state of members) {
    const component = componentOf[state];
    least[component] = Math.min(least[component], orders[state]);
    for (let edge = graph.start[state]; edge < graph.start[state + 1]; edge++) {
      least[component] = Math.min(least[component], least[componentOf[graph.target[edge]]]);
    }
  }
  return componentOf.map((component) => least[component]);
}

/** The model in which the policy's choice earns its loss in each state that counts, and nothing else earns anything. */
function paying(model: Model, policy: Policy, loss: Vector, counts: (state: number) => boolean): Model {
  const reward = new NumbersBuilder(loss.length);
  for (let state = 0; state < model.stateCount; state++) {
    for (let choice = model.choiceStart[state]; choice < model.choiceStart[state + 1]; choice++) {
      const amount = choice === policy[state] && counts(state) ? loss[choice] : Q.ZERO;
      if (typeof amount === 'number') reward.pushInexact(amount);
      else reward.push(amount);
    }
  }
  return { ...model, reward: reward.finish(), sense: 'max', isExact: !(loss instanceof Float64Array) };
}

function plus(a: Scalar, b: Scalar): Scalar {
  return typeof a === 'number' || typeof b === 'number' ? toNumber(a) + Math.max(0, toNumber(b)) : Q.add(a, b);
}

/** Policies to start from. They only save iterations: the improvement step still proves the answer. */
import { reversedChoices } from '../graph/reversed.js';
import { argMax } from '../linear/vectors.js';
import { choiceCount, firstPolicy, type Model, type Policy } from '../model/model.js';
import { countChanges } from '../model/policy.js';
import { computeWorth } from './advantage.js';

const SWEEPS_PER_ROUND = 6;
const MAX_ROUNDS = 12;
/** A round of sweeps is worth repeating where it shrinks the spread of the changes to this share. */
const FAST_MIXING = 0.3;

export interface Start {
  readonly policy: Policy;
  readonly values?: Float64Array;
  /** Whether the policy is probably optimal already. */
  readonly hasSettled: boolean;
}

/** Modified policy iteration where the chain mixes quickly, the short way where there is a goal, else the best reward. */
export function findStart(model: Model, factor: number): Start {
  const worth = model.reward.value.slice();
  let values: Float64Array = new Float64Array(model.stateCount);
  let spare: Float64Array = new Float64Array(model.stateCount);
  let policy = greedy(model, worth, values);
  const goal = argMax(values);
  if (isAbsorbing(model, policy[goal], goal)) return { policy: headFor(model, goal, policy), hasSettled: false };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const spreads: number[] = [];
    for (let count = 0; count < SWEEPS_PER_ROUND; count++) {
      spreads.push(sweepPolicy(model, policy, factor, values, spare));
      [values, spare] = [spare, values];
    }
    if (!(spreads[SWEEPS_PER_ROUND - 1] <= FAST_MIXING * spreads[0])) break;
    computeWorth(model, model.reward.value, factor, values, undefined, worth);
    const previous = policy;
    policy = greedy(model, worth, values);
    if (countChanges(previous, policy) === 0) return { policy, values, hasSettled: true };
  }
  return { policy, values, hasSettled: false };
}

/** In each state that can reach the goal, the action that most shortens the expected number of steps to it. */
export function headFor(model: Model, goal: number, elsewhere: Policy): Policy {
  const { stateCount } = model;
  const { start, target: sources, owner } = reversedChoices(model, undefined);
  const closeness = new Float64Array(stateCount).fill(-stateCount);
  const queue = new Int32Array(stateCount);
  closeness[goal] = 0;
  queue[0] = goal;
  for (let head = 0, end = 1; head < end; head++) {
    for (let edge = start[queue[head]]; edge < start[queue[head] + 1]; edge++) {
      const state = owner[sources[edge]];
      if (closeness[state] > -stateCount) continue;
      closeness[state] = closeness[queue[head]] - 1;
      queue[end++] = state;
    }
  }
  const worth = new Float64Array(choiceCount(model));
  computeWorth(model, worth, 1, closeness, undefined, worth);
  const policy = greedy(model, worth, new Float64Array(stateCount));
  for (let state = 0; state < stateCount; state++) {
    if (state === goal || closeness[state] === -stateCount) policy[state] = elsewhere[state];
  }
  return policy;
}

function isAbsorbing({ transitionStart, target }: Model, choice: number, state: number): boolean {
  return transitionStart[choice + 1] - transitionStart[choice] === 1 && target[transitionStart[choice]] === state;
}

function greedy(model: Model, worth: Float64Array, best: Float64Array): Policy {
  const { choiceStart } = model;
  const policy = firstPolicy(model);
  for (let state = 0; state < policy.length; state++) {
    let chosen = policy[state];
    for (let choice = chosen + 1, end = choiceStart[state + 1]; choice < end; choice++) {
      if (worth[choice] > worth[chosen]) chosen = choice;
    }
    policy[state] = chosen;
    best[state] = worth[chosen];
  }
  return policy;
}

/** next = r + βP values. Returns the spread of the changes. */
function sweepPolicy(model: Model, policy: Policy, factor: number, values: Float64Array, next: Float64Array): number {
  const { transitionStart, target } = model;
  const probability = model.probability.value;
  const reward = model.reward.value;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let state = 0; state < policy.length; state++) {
    const choice = policy[state];
    let sum = 0;
    for (let t = transitionStart[choice], end = transitionStart[choice + 1]; t < end; t++)
      sum += probability[t] * values[target[t]];
    next[state] = reward[choice] + factor * sum;
    const change = next[state] - values[state];
    if (change < lowest) lowest = change;
    if (change > highest) highest = change;
  }
  return highest - lowest;
}

import type { Model } from '../../model/model.js';
import type { Plan } from './plan.js';

/** States and transitions visited: a fraction of a second. */
const MAX_WORK = 1e8;
/** A share below this is dropped, before it slows the arithmetic down as a subnormal number. */
const NEGLIGIBLE = 1e-200;

/** The mean of a run's sum of rewards, from the distribution of the state at each step. Undefined if that takes long. */
export function expectedSum(model: Model, { stages, warmUp, steps, discount }: Plan): number | undefined {
  const { stateCount, transitionStart, target } = model;
  const transitions = stages[0].policy.reduce(
    (sum, choice) => sum + transitionStart[choice + 1] - transitionStart[choice],
    0,
  );
  if ((warmUp + steps) * (stateCount + transitions) > MAX_WORK) return undefined;
  let shares = new Float64Array(stateCount);
  let next = new Float64Array(stateCount);
  shares[model.initial] = 1;
  let sum = 0;
  for (const { from, to, policy } of stages) {
    for (let step = from; step <= to; step++) {
      for (let state = 0; state < stateCount; state++) {
        const share = shares[state];
        if (share < NEGLIGIBLE) continue;
        const choice = policy[state];
        if (step > warmUp) sum += share * model.reward.value[choice];
        for (let edge = transitionStart[choice]; edge < transitionStart[choice + 1]; edge++) {
          next[target[edge]] += discount * share * model.probability.value[edge];
        }
      }
      [shares, next] = [next, shares.fill(0)];
    }
  }
  return sum;
}

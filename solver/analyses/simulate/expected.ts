import type { Model } from '../../model/model.js';
import { tabledValue } from '../../model/tabled.js';
import type { Plan } from './plan.js';

/** Transitions visited: a fraction of a second. */
const MAX_WORK = 5e7;
/** A share below this is dropped, so that the work keeps to the states within reach. */
const NEGLIGIBLE = 1e-40;

/** The mean of a run's sum of rewards, from the distribution of the state at each step. Undefined if that takes long. */
export function expectedSum(model: Model, { stages, warmUp, discount }: Plan): number | undefined {
  const { stateCount, transitionStart, target, probability } = model;
  const reward = model.reward.value;
  let [now, next] = [new Shares(stateCount), new Shares(stateCount)];
  now.add(model.initial, 1);
  let sum = 0;
  let work = 0;
  for (const { from, to, policy } of stages) {
    for (let step = from; step <= to && now.count > 0; step++) {
      for (; now.count > 0; now.count--) {
        const state = now.states[now.count - 1];
        const share = now.share[state];
        now.share[state] = 0;
        const choice = policy[state];
        if (step > warmUp) sum += share * reward[choice];
        for (let edge = transitionStart[choice]; edge < transitionStart[choice + 1]; edge++, work++) {
          next.add(target[edge], discount * share * tabledValue(probability, edge));
        }
      }
      if (work > MAX_WORK) return undefined;
      [now, next] = [next, now];
    }
  }
  return sum;
}

/** A distribution, with the list of the states that have a share in it. */
class Shares {
  readonly share: Float64Array;
  readonly states: Int32Array;
  count: number = 0;

  constructor(stateCount: number) {
    this.share = new Float64Array(stateCount);
    this.states = new Int32Array(stateCount);
  }

  add(state: number, amount: number): void {
    if (amount < NEGLIGIBLE) return;
    if (this.share[state] === 0) this.states[this.count++] = state;
    this.share[state] += amount;
  }
}

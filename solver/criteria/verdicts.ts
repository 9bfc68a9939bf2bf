import { AlsoOptimalTest } from '../also-optimal.js';
import type { Arithmetic } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { Vector } from '../arithmetic/scalar.js';
import type { Improvement } from '../iteration/improvement.js';
import { choiceCount } from '../model/model.js';
import { NO_LOSS, Verdict, type Solution } from '../solution.js';
import type { Question } from './question.js';

/** The test for "also optimal" costs a search for each state. Larger models take it on demand. */
export const MAX_TESTED_STATES = 2000;

type Verdicts = Pick<Solution, 'verdict' | 'lossOrder' | 'loss'>;

/** Reads each action's standing from the last improvement step: an action loses at its first advantage that is not 0. */
export function judgeActions<V, W>(
  { model, name, step }: Arithmetic<V, W>,
  { evaluation: { policy }, levels }: Improvement<V, W>,
  question: Question,
): Verdicts {
  const isExact = name === 'exact';
  const count = choiceCount(model);
  const lossOrder = new Int32Array(count).fill(NO_LOSS);
  const verdict = new Uint8Array(count).fill(Verdict.Optimal);
  const loss = isExact ? new Array<Rational>(count).fill(Q.ZERO) : new Float64Array(count);
  const borderline = question.criterion.kind === 'discounted' ? undefined : question.lastLossOrder;
  for (const { order, gamma, set } of levels) {
    if (!gamma || order > question.lastLossOrder) continue;
    const standing = order === borderline ? Verdict.Untested : Verdict.NotOptimal;
    markLosers(step.view(gamma.values), set!, order, standing, verdict, lossOrder, loss);
  }
  if (model.stateCount <= MAX_TESTED_STATES && verdict.includes(Verdict.Untested)) {
    const test = new AlsoOptimalTest(model, policy, verdict.slice());
    for (let state = 0; state < model.stateCount; state++) {
      for (let choice = model.choiceStart[state]; choice < model.choiceStart[state + 1]; choice++) {
        if (verdict[choice] === Verdict.Untested) verdict[choice] = test.verdict(state, choice);
      }
    }
  }
  return { verdict, lossOrder, loss };
}

/** A function of its own, and a small one, so that the engine optimises it early in its one long run. */
function markLosers(
  gamma: Vector,
  set: Uint8Array,
  order: number,
  standing: Verdict,
  verdict: Uint8Array,
  lossOrder: Int32Array,
  loss: Rational[] | Float64Array,
): void {
  for (let choice = 0; choice < set.length; choice++) {
    if (set[choice] === 1 || lossOrder[choice] !== NO_LOSS) continue;
    const value = gamma[choice];
    loss[choice] = typeof value === 'number' ? -value : Q.negate(value);
    lossOrder[choice] = order;
    verdict[choice] = standing;
  }
}

import { AlsoOptimalTest } from '../also-optimal.js';
import type { Arithmetic } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { Vector } from '../arithmetic/scalar.js';
import { UndecidedError } from '../errors.js';
import type { Improvement, LevelResult } from '../iteration/improvement.js';
import { choiceCount, type Model } from '../model/model.js';
import { NO_LOSS, Verdict, type Solution } from '../solution.js';
import type { Question } from './question.js';

/** The test for "also optimal" costs a search for each state. Larger models take it on demand. */
const MAX_TESTED_STATES = 2000;

type Verdicts = Pick<Solution, 'verdict' | 'lossOrder' | 'loss' | 'tiedThrough' | 'tieTolerance'>;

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
  return { verdict, lossOrder, loss, ...(isExact ? {} : openTies(model, levels, question)) };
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

/** What floating point must say about the ties that it could not prove. */
function openTies(model: Model, levels: readonly LevelResult<unknown>[], question: Question): Partial<Verdicts> {
  const last = levels[levels.length - 1];
  const blurred = levels.find(({ gamma }) => gamma?.isBlurred)?.order;
  const isBlackwell = question.order >= model.stateCount;
  if (blurred !== undefined && blurred <= (isBlackwell ? 0 : question.lastLossOrder)) {
    const where = question.criterion.kind === 'discounted' ? '' : ` at order ${blurred}`;
    throw new UndecidedError(`Floating point cannot tell whether some actions tie${where}: its errors are too large.`);
  }
  const tolerances = levels.flatMap(({ order, gamma }) =>
    gamma?.tolerance === undefined || gamma.isBlurred ? [] : [{ order, size: gamma.tolerance }],
  );
  const hasTies = last.gamma?.hasTies && question.criterion.kind !== 'discounted';
  // Later orders are in other units, and matter only where nothing else is open.
  const relevant = tolerances.filter(({ order }, index) => order <= 0 || index === 0);
  return {
    ...(hasTies && { tiedThrough: blurred === undefined ? last.order : blurred - 1 }),
    ...(relevant.length > 0 && { tieTolerance: Math.max(...relevant.map(({ size }) => size)) }),
  };
}

/**
 * Without a discount, an advantage too small to see can still be worth much: a try that succeeds once in 10⁶⁰ times
 * and otherwise leads back succeeds in the end. Such tries are *quiet*: they tie, and on average hardly move the
 * value. So the policy that heads for higher values by quiet actions is evaluated too, and must be no better.
 */
import type { Arithmetic } from '../arithmetic/arithmetic.js';
import { largestMagnitude, toNumber } from '../arithmetic/scalar.js';
import { UndecidedError } from '../errors.js';
import { reversedChoices } from '../graph/reversed.js';
import type { Improvement } from '../iteration/improvement.js';
import { determineValue, type Evaluation } from '../iteration/value-determination.js';
import { choiceCount, stateName, type Model, type Policy } from '../model/model.js';
import { samePolicy } from '../model/policy.js';
import { tabledValue } from '../model/tabled.js';
import type { Question } from './question.js';

/** As shares of the largest value: the most that a quiet action moves it, and the least step that is a rise. */
const QUIET = 1e-9;
const RISE = 1e-14;

interface Estimate {
  readonly values: Float64Array;
  readonly error: number;
}

/** The gain or the bias of a policy, and the actions that tie in it. */
interface Plateau extends Estimate {
  readonly order: number;
  readonly tied: Uint8Array;
  /** Given for the bias, in which a step earns its reward less the gain. */
  readonly gain: Float64Array | undefined;
}

/** Reads the step at once. The check that it returns evaluates other policies, after which the step is of no use. */
export function hiddenGainCheck<V, W>(
  arithmetic: Arithmetic<V, W>,
  { evaluation, levels }: Improvement<V, W>,
  question: Question,
): () => void {
  const { model } = arithmetic;
  const coefficient = (order: number): Estimate => estimate(arithmetic, evaluation, order);
  const lastOrder = question.criterion.kind === 'discounted' ? -Infinity : Math.min(0, question.order);
  const plateaus = levels
    .filter(({ order, gamma }) => order <= lastOrder && gamma?.tolerance !== undefined)
    .map(({ order, set }) => ({
      order,
      tied: set!,
      ...coefficient(order),
      gain: order === 0 ? coefficient(-1).values : undefined,
    }));
  return () => {
    for (const plateau of plateaus) {
      const climber = climbingPolicy(model, evaluation.policy, plateau);
      if (!samePolicy(climber, evaluation.policy)) requireNoBetter(arithmetic, climber, plateau);
    }
  };
}

function estimate<V, W>(arithmetic: Arithmetic<V, W>, evaluation: Evaluation<V, W>, order: number): Estimate {
  const { values, error = 0 } = arithmetic.report(evaluation.coefficient(order), 1);
  return { values: Float64Array.from(values, toNumber), error };
}

function requireNoBetter<V, W>(arithmetic: Arithmetic<V, W>, climber: Policy, { order, values, error }: Plateau): void {
  const found = estimate(arithmetic, determineValue(arithmetic, climber), order);
  const scale = largestMagnitude(values);
  const top = values.reduce((highest, value) => Math.max(highest, value));
  const state = values.findIndex((value, at) => {
    const isBetter = found.values[at] - found.error > value + error;
    const isNoBetter = found.values[at] + found.error <= value + QUIET * scale;
    // The climber's own bounds may be wide, which does no harm where there is nothing left to climb.
    return isBetter || (!isNoBetter && top > value + QUIET * scale);
  });
  if (state < 0) return;
  throw new UndecidedError(
    `From ${stateName(arithmetic.model, state)}, a better result may be had by waiting for a chance that is too ` +
      'small for floating point to weigh.',
  );
}

/** Takes the shortest way along quiet actions to the quietest rise within reach, and keeps the policy elsewhere. */
function climbingPolicy(model: Model, policy: Policy, plateau: Plateau): Policy {
  const { quiet, rising } = quietChoices(model, plateau);
  if (rising.length === 0) return policy;
  const { start, target: arrivals, owner } = reversedChoices(model, quiet);
  const climber = policy.slice();
  const isDone = new Uint8Array(model.stateCount);
  const take = (choice: number): boolean => {
    if (isDone[owner[choice]]) return false;
    isDone[owner[choice]] = 1;
    climber[owner[choice]] = choice;
    return true;
  };
  for (const first of rising.filter(take)) {
    const queue = [owner[first]];
    for (const state of queue) {
      for (const choice of arrivals.subarray(start[state], start[state + 1]))
        if (take(choice)) queue.push(owner[choice]);
    }
  }
  return climber;
}

/** 1 for each quiet choice, and those among them that may lead to a higher value, the quietest first. */
function quietChoices(model: Model, { tied, values: value, gain }: Plateau): { quiet: Uint8Array; rising: number[] } {
  const { stateCount, choiceStart, transitionStart, target, probability, reward } = model;
  const scale = largestMagnitude(value);
  const quiet = new Uint8Array(choiceCount(model));
  const rising: { choice: number; movement: number }[] = [];
  for (let state = 0; state < stateCount; state++) {
    const rate = gain ? gain[state] : 0;
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      if (tied[choice] === 0) continue;
      const earned = gain ? reward.value[choice] - rate : 0;
      let movement = Math.abs(earned);
      let rise = 0;
      for (let t = transitionStart[choice]; t < transitionStart[choice + 1]; t++) {
        movement += tabledValue(probability, t) * Math.abs(value[target[t]] - value[state]);
        rise = Math.max(rise, value[target[t]] - value[state]);
      }
      if (movement > QUIET * scale) continue;
      quiet[choice] = 1;
      if (rise > RISE * scale || earned > RISE * Math.abs(rate)) rising.push({ choice, movement });
    }
  }
  return { quiet, rising: rising.sort((a, b) => a.movement - b.movement).map(({ choice }) => choice) };
}

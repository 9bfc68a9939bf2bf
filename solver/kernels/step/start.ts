/** Policies to start from. They only save iterations: the improvement step still proves the answer. */
import { copyOf, room, zeroed, Doubles, Ints } from '../arrays';
import { Levels } from '../graph/graph';
import { argMax, larger } from '../linear/vectors';
import { Model } from '../model/model';
import { predecessors } from '../model/predecessors';
import { Precision, Workspace } from '../workspace';

const SWEEPS_PER_ROUND = 5;
const MAX_ROUNDS = 12;
/** A round of sweeps is worth repeating where it shrinks the spread of the changes to this share. */
const FAST_MIXING: f64 = 0.4;

/**
 * Modified policy iteration where the chain mixes quickly, the short way where there is a goal, else the best reward.
 * Leaves its values as the workspace's guess.
 */
export function findStart(workspace: Workspace): Ints {
  const model = workspace.model;
  const factor = workspace.discount.factor.high;
  const policy = zeroed<i32>(model.stateCount);
  let values = workspace.guess;
  let spare = workspace.residual.high;
  makeGreedy(model, policy, 1, 0, spare, values);
  const goal = argMax(values);
  if (isAbsorbing(model, policy[goal], goal)) return headFor(model, goal, policy);
  for (let round = 0, changes = model.stateCount; round < MAX_ROUNDS; round++) {
    let firstSpread: f64 = 0;
    let spread: f64 = 0;
    for (let count = 0; count < SWEEPS_PER_ROUND; count++) {
      spread = sweepPolicy(model, policy, factor, values, spare);
      if (count === 0) firstSpread = spread;
      const swept = spare;
      spare = values;
      values = swept;
    }
    if (!(spread <= FAST_MIXING * firstSpread)) break;
    const previous = changes;
    changes = makeGreedy(model, policy, 1, factor, values, spare);
    const swept = spare;
    spare = values;
    values = swept;
    // The changes fall about geometrically, so this many would be left for another round.
    if (f64(changes) * f64(changes) > 0.1 * f64(previous)) continue;
    workspace.precision = max(workspace.precision, Precision.Bounds);
    break;
  }
  workspace.remember(values);
  return policy;
}

/** In each state that can reach the goal, the action that most shortens the expected number of steps to it. */
export function headFor(model: Model, goal: i32, elsewhere: Ints): Ints {
  const size = model.stateCount;
  const distance = new Levels(predecessors(model), [goal]).distance;
  const closeness = room<f64>(size);
  for (let state = 0; state < size; state++) closeness[state] = -f64(distance[state]);
  const policy = copyOf<i32>(elsewhere);
  makeGreedy(model, policy, 0, 1, closeness, room<f64>(size));
  for (let state = 0; state < size; state++) {
    if (state === goal || distance[state] === size) policy[state] = elsewhere[state];
  }
  return policy;
}

function isAbsorbing(model: Model, choice: i32, state: i32): bool {
  const first = model.transitionStart[choice];
  return model.transitionStart[choice + 1] === first + 1 && model.target(first) === state;
}

/** Takes the actions that maximise share × r + factor × P values, with the maxima in `best`. Returns how many change. */
function makeGreedy(model: Model, policy: Ints, share: f64, factor: f64, values: Doubles, best: Doubles): i32 {
  const reward = model.reward.value;
  let changes = 0;
  for (let state = 0, choice = 0; state < policy.length; state++) {
    let chosen = choice;
    let highest = f64.NEGATIVE_INFINITY;
    for (const end = model.choiceStart[state + 1]; choice < end; choice++) {
      const worth = share * reward[choice] + (factor === 0 ? 0 : factor * model.expectation(choice, values));
      chosen = select<i32>(choice, chosen, worth > highest);
      highest = larger(highest, worth);
    }
    changes += i32(policy[state] !== chosen);
    policy[state] = chosen;
    best[state] = highest;
  }
  return changes;
}

/** next = r + βP values. Returns the spread of the changes. */
function sweepPolicy(model: Model, policy: Ints, factor: f64, values: Doubles, next: Doubles): f64 {
  const reward = model.reward.value;
  let lowest = f64.POSITIVE_INFINITY;
  let highest = f64.NEGATIVE_INFINITY;
  for (let state = 0; state < policy.length; state++) {
    const value = reward[policy[state]] + factor * model.expectation(policy[state], values);
    const change = value - values[state];
    next[state] = value;
    if (change < lowest) lowest = change;
    if (change > highest) highest = change;
  }
  return highest - lowest;
}

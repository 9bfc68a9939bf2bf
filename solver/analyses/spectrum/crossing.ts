/**
 * Where a policy stops being optimal. Under one policy each advantage is smooth in β, so a few secant steps do what
 * takes thirty halvings. The result is only a guess: solves on both sides of it decide.
 */
import * as Q from '../../arithmetic/rational.js';
import { evaluatePolicy } from '../../evaluate.js';
import { choiceCount, type Model, type Policy } from '../../model/model.js';

const MOST_STEPS = 12;

interface Probe {
  readonly discount: number;
  readonly advantages: Float64Array;
}

/** For a policy that is optimal at `high` and not at `low`. `onProbe` is called before each evaluation. */
export function guessCrossing(
  model: Model,
  policy: Policy,
  [low, high]: readonly [number, number],
  tolerance: number,
  onProbe: () => void,
): number | undefined {
  const probe = (discount: number): Probe => {
    onProbe();
    return { discount, advantages: advantagesAt(model, policy, discount) };
  };
  let [below, above] = [probe(low), probe(high)];
  let [older, newer] = [below, above];
  for (let step = 0; step < MOST_STEPS; step++) {
    const choice = firstToOvertake(below, above);
    if (choice === undefined) return undefined;
    const secant = zeroOfLine(older, newer, choice);
    const guess = below.discount < secant && secant <= above.discount ? secant : zeroOfLine(below, above, choice);
    if (Math.abs(guess - newer.discount) <= tolerance) return guess;
    [older, newer] = [newer, probe(guess)];
    if (newer.advantages.some((advantage) => advantage > 0)) below = newer;
    else above = newer;
  }
  return newer.discount;
}

function firstToOvertake(below: Probe, above: Probe): number | undefined {
  let first: number | undefined;
  below.advantages.forEach((advantage, choice) => {
    if (advantage <= 0 || above.advantages[choice] > 0) return;
    if (first === undefined || zeroOfLine(below, above, choice) > zeroOfLine(below, above, first)) first = choice;
  });
  return first;
}

function zeroOfLine(a: Probe, b: Probe, choice: number): number {
  const share = b.advantages[choice] / (b.advantages[choice] - a.advantages[choice]);
  return b.discount + share * (a.discount - b.discount);
}

/** r + βPv − v for each choice, and 0 where that may be rounding. */
function advantagesAt(model: Model, policy: Policy, discount: number): Float64Array {
  const { stateCount, choiceStart, transitionStart, target, probability, reward } = model;
  const criterion = { kind: 'discounted', discount: Q.fromDouble(discount) } as const;
  const values = evaluatePolicy(model, policy, criterion, { arithmetic: 'float' }).value as Float64Array;
  const weight = model.sense === 'min' ? -discount : discount;
  const worth = new Float64Array(choiceCount(model));
  const size = new Float64Array(worth.length);
  for (let choice = 0; choice < worth.length; choice++) {
    worth[choice] = reward.value[choice];
    size[choice] = Math.abs(worth[choice]);
    for (let edge = transitionStart[choice]; edge < transitionStart[choice + 1]; edge++) {
      const term = weight * probability.value[edge] * values[target[edge]];
      worth[choice] += term;
      size[choice] += Math.abs(term);
    }
  }
  const advantages = new Float64Array(worth.length);
  for (let state = 0; state < stateCount; state++) {
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      const advantage = worth[choice] - worth[policy[state]];
      if (Math.abs(advantage) > 16 * Number.EPSILON * size[choice]) advantages[choice] = advantage;
    }
  }
  return advantages;
}

import { reversedChoices, type ReversedChoices } from '../../solver/graph/reversed.js';
import type { Model } from '../../solver/model/model.js';
import { tabledValue } from '../../solver/model/tabled.js';
import { Latest } from './latest.js';

/** The choices that are drawn for a state, and how many arcs they take. */
export interface Drawn {
  choicesOf(state: number): readonly number[];
  arcCount(state: number): number;
}

const reversals = new Latest<ReversedChoices>();

export function transitionsOf({ transitionStart }: Model, choice: number): number[] {
  return Array.from(
    { length: transitionStart[choice + 1] - transitionStart[choice] },
    (_, k) => transitionStart[choice] + k,
  );
}

/** The successors from the likeliest down, and then the predecessors. */
function* neighboursOf(model: Model, state: number, { choicesOf }: Drawn): Generator<number> {
  const transitions = choicesOf(state).flatMap((choice) => transitionsOf(model, choice));
  transitions.sort((a, b) => tabledValue(model.probability, b) - tabledValue(model.probability, a));
  for (const transition of transitions) yield model.target[transition];
  const { start, target, owner } = reversals.get(model, null, () => reversedChoices(model, undefined));
  for (const choice of target.subarray(start[state], start[state + 1])) {
    if (choicesOf(owner[choice]).includes(choice)) yield owner[choice];
  }
}

/** The states nearest to the centre along the drawn choices, in either direction, for as long as the budget lasts. */
export function neighbourhood(
  model: Model,
  centre: number,
  budget: { states: number; arcs: number },
  drawn: Drawn,
): { states: number[]; canGrow: boolean } {
  const found = new Set([centre]);
  const sorted = (): number[] => [...found].sort((a, b) => a - b);
  let arcs = drawn.arcCount(centre);
  // The set grows while it is walked, which makes this a breadth-first search.
  for (const state of found) {
    for (const neighbour of neighboursOf(model, state, drawn)) {
      if (found.has(neighbour)) continue;
      arcs += drawn.arcCount(neighbour);
      if (found.size >= budget.states || (arcs > budget.arcs && found.size > 1))
        return { states: sorted(), canGrow: true };
      found.add(neighbour);
    }
  }
  return { states: sorted(), canGrow: false };
}

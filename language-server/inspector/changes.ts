import { actionName, type Model, type Policy } from '../../solver/model/model.js';
import type { Changes } from './protocol.js';
import { named } from './subject.js';

const LISTED_CHANGES = 6;

function changesIn(model: Model, isChanged: (state: number) => boolean, after: Policy, before?: Policy): Changes {
  const first: Changes['first'][number][] = [];
  let count = 0;
  for (let state = 0; state < model.stateCount; state++) {
    if (!isChanged(state) || count++ >= LISTED_CHANGES) continue;
    first.push({
      ...named(model, state),
      from: before && actionName(model, before[state]),
      to: actionName(model, after[state]),
    });
  }
  return { count, first };
}

export function changesBetween(model: Model, before: Policy, after: Policy): Changes {
  return changesIn(model, (state) => before[state] !== after[state], after, before);
}

/** For each policy of a series, how it differs from the one before. */
export function changesAlong(model: Model, policies: readonly Policy[]): Changes[] {
  return policies.map((policy, index) =>
    index > 0
      ? changesBetween(model, policies[index - 1], policy)
      : changesIn(model, (state) => policies.some((other) => other[state] !== policy[state]), policy),
  );
}

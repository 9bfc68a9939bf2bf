import type { PolicyComparison } from '../../solver/analyses/results.js';
import type { Scalar } from '../../solver/arithmetic/scalar.js';
import { RequestError } from '../../solver/errors.js';
import { actionName, stateName, type Model, type Policy } from '../../solver/model/model.js';
import { Verdict, type Solution } from '../../solver/solution.js';
import type { Solved } from '../results/answer.js';
import { fullNumber, shortNumber } from '../results/numbers.js';
import { modelOf } from '../worker/jobs.js';
import type { Subject } from '../worker/query.js';
import type { Changes, Figure, NamedState, Standing } from './protocol.js';

/** The file formats belong to the layer above, which hands them in. */
export interface PolicyFiles {
  readPolicy(model: Model, file: { name: string; bytes: Uint8Array }): Policy;
  policyCsv(model: Model, solution: Solution): Iterable<string>;
  comparisonCsv(model: Model, comparison: PolicyComparison): Iterable<string>;
}

export interface Inspected extends Subject {
  readonly files: PolicyFiles;
}

export function solvedOf({ checked, solve, criterion }: Subject): Solved {
  return { model: modelOf(checked), sourceMap: checked.sourceMap!, solution: solve(criterion) };
}

/** Also a model whose τ is infinite, which can be drawn but not solved. */
export function drawnModelOf({ checked }: Subject): Model {
  return checked.trapped?.model ?? modelOf(checked);
}

/** A question may cross an edit that has removed its state. */
export function checkState(model: Model, state: number): void {
  if (!(state >= 0 && state < model.stateCount)) throw new RequestError('That state is no longer in the model.');
}

export function named(model: Model, state: number): NamedState {
  return { state, name: stateName(model, state) };
}

export function standingOf(verdict: number): Standing {
  return verdict === Verdict.Optimal ? 'optimal' : verdict === Verdict.AlsoOptimal ? 'also-optimal' : 'other';
}

export function figure(value: Scalar, errorBound?: number): Figure {
  return { text: shortNumber(value, errorBound), detail: fullNumber(value, undefined, errorBound) };
}

/** Keeps the last result for each owner, for as long as the owner lives. */
export class Latest<T> {
  private readonly results = new WeakMap<object, { key: string; result: T }>();

  get(owner: object, parameters: unknown, compute: () => T): T {
    const key = JSON.stringify(parameters);
    if (this.results.get(owner)?.key !== key) this.results.set(owner, { key, result: compute() });
    return this.results.get(owner)!.result;
  }
}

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

import type { Model } from '../../solver/model/model.js';
import type { Span } from '../validation/diagnostic.js';

export interface Declaration {
  /** From the keyword to the last token. */
  readonly span: Span;
  readonly name: Span;
  /** Whether it has ranges. */
  readonly isFamily: boolean;
}

/** A `state` block, which declares `count` consecutive states from `first`. */
export interface StateDeclaration extends Declaration {
  readonly first: number;
  readonly count: number;
}

export interface ActionDeclaration extends Declaration {
  /** Its block, as an index into `SourceMap.states`. */
  readonly block: number;
}

/** Links a model's states and choices with their declarations, which are in the order of the text. */
export interface SourceMap {
  readonly states: readonly StateDeclaration[];
  readonly actions: readonly ActionDeclaration[];
  /** For each choice, its index in `actions`. */
  readonly actionOfChoice: Int32Array;
}

/** The last item whose key is at most `limit`, among items with rising keys. */
function lastUpTo<T>(items: readonly T[], key: (item: T) => number, limit: number): T | undefined {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

export function declarationOfState(map: SourceMap, state: number): StateDeclaration {
  return lastUpTo(map.states, ({ first }) => first, state)!;
}

export function declarationOfChoice(map: SourceMap, choice: number): ActionDeclaration {
  return map.actions[map.actionOfChoice[choice]];
}

/** The declaration whose text holds the offset, among `map.states` or `map.actions`. */
export function declarationAt<T extends Declaration>(declarations: readonly T[], offset: number): T | undefined {
  const found = lastUpTo(declarations, ({ span }) => span.start, offset);
  return found && offset <= found.span.end ? found : undefined;
}

/** The choices that an action declares, in rising order. */
export function choicesOf(map: SourceMap, model: Model, action: ActionDeclaration): number[] {
  const { first, count } = map.states[action.block];
  const choices: number[] = [];
  for (let choice = model.choiceStart[first]; choice < model.choiceStart[first + count]; choice++) {
    if (declarationOfChoice(map, choice) === action) choices.push(choice);
  }
  return choices;
}

import { argumentsOf, type FamilyNames } from '../../solver/model/names.js';
import { writeName } from '../syntax/tokens.js';

const MAX_QUOTED = 80;

/** A name or a piece of the model as it stands in a message. */
export function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return `\`${line.length > MAX_QUOTED ? `${line.slice(0, MAX_QUOTED)}…` : line}\``;
}

/** A member as it is written in a model: `cell(2,5)`, `"as new"`. */
export function writeMember(name: string, parts: readonly string[]): string {
  return parts.length === 0 ? writeName(name) : `${writeName(name)}(${parts.join(',')})`;
}

/** `10,000`, or `1e+18` where the digits would not help. */
export function amount(count: number): string {
  if (count >= 1e15) return Number(Math.min(count, 1e308).toPrecision(2)).toExponential();
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${amount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(sentence: string): string {
  return sentence[0].toUpperCase() + sentence.slice(1);
}

/** `a, b and c`, or `a, b and 7 more`. `total` counts also the items that were never written out. */
export function listOf(items: readonly string[], most: number = 4, total: number = items.length): string {
  const shown = total > most ? [...items.slice(0, most), `${amount(total - most)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** The name of a state or an action as it is written in a model. */
export function writeItem(names: FamilyNames, index: number): string {
  return writeMember(names.families[names.family[index]].name, argumentsOf(names, index));
}

export function overlapAdvice(isWithinOne: boolean): string {
  return isWithinOne
    ? 'Remove the repeated item from its list.'
    : 'Keep the two apart with their ranges or with `when`.';
}

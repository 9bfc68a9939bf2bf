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
  if (count >= 1e15) return Number.isFinite(count) ? String(Number(count.toPrecision(2))) : 'more than 1e+308';
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${amount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(sentence: string): string {
  return sentence[0].toUpperCase() + sentence.slice(1);
}

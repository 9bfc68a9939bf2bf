import * as Q from '../../solver/arithmetic/rational.js';
import { toDecimal, toShortText, type Scalar, type Vector } from '../../solver/arithmetic/scalar.js';
import type { Solution } from '../../solver/solution.js';
import type { Solved } from './answer.js';

const DIGITS = 6;
const LONGEST_FRACTION = 60;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few items, and an ellipsis for the rest. */
export function firstFew(items: readonly string[], most: number, separator: string = ', '): string {
  return (items.length > most ? [...items.slice(0, most), '…'] : items).join(separator);
}

/** A number for a mark, with no more digits than its error bound vouches for. */
export function shortNumber(value: Scalar, errorBound: number = 0, longestFraction?: number): string {
  if (typeof value !== 'number') return toShortText(value, longestFraction);
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  if (value === 0 || errorBound <= Math.abs(value) * 10 ** -DIGITS) return toDecimal(value, DIGITS);
  if (errorBound >= Math.abs(value)) return '≈ 0';
  return `${toDecimal(value, Math.ceil(Math.log10(Math.abs(value) / errorBound)))} ± ${roundedUp(errorBound)}`;
}

/** `1588/119 ≈ 13.3445`, `11/4 = 2.75`, or just a whole number or a double. */
export function fullNumber(value: Scalar, longest: number = LONGEST_FRACTION, errorBound?: number): string {
  if (typeof value === 'number') return shortNumber(value, errorBound);
  const [exact, decimal] = [Q.format(value), toDecimal(value, DIGITS)];
  if (value.d === 1n && exact.length <= longest) return exact;
  const isRounded = Q.formatDecimal(value) !== decimal;
  return exact.length > longest ? `${isRounded ? '≈ ' : ''}${decimal}` : `${exact} ${isRounded ? '≈' : '='} ${decimal}`;
}

/** The quantity that the criterion is about in the first place, which the error bound is for. */
export function headline({ model, solution }: Solved): { name: string; values: Vector } {
  const isCost = model.sense === 'min';
  if (solution.coefficients) return { name: isCost ? 'cost per step' : 'gain', values: solution.coefficients[0] };
  const name = solution.criterion.kind === 'total' ? (isCost ? 'total cost' : 'total') : isCost ? 'cost' : 'value';
  return { name, values: solution.value! };
}

/** `loses 1 at order 0`. A value has no orders. */
export function lossText({ criterion, loss, lossOrder }: Solution, choice: number): string {
  const hasOrders = criterion.kind !== 'discounted' && criterion.kind !== 'horizon';
  return `loses ${shortNumber(loss[choice])}${hasOrders ? ` at order ${lossOrder[choice]}` : ''}`;
}

/** How far a tie between optimal actions has been followed, where floating point has not proven it. */
export function tieText({ tiedThrough, tieTolerance }: Solution): string | undefined {
  if (tiedThrough !== undefined) return `tied through order ${tiedThrough}`;
  return tieTolerance === undefined ? undefined : `tied within ${roundedUp(tieTolerance)}`;
}

/** `exact`, or `floating point, error ≤ 3e-12`. */
export function arithmeticText({ arithmetic, errorBound }: Solution): string {
  if (arithmetic === 'exact') return 'exact';
  return errorBound === undefined ? 'floating point' : `floating point, error ≤ ${roundedUp(errorBound)}`;
}

/** One digit, never below the bound itself. */
function roundedUp(bound: number): string {
  const [digit, exponent] = bound.toExponential(0).split('e').map(Number);
  return bound === 0
    ? '0'
    : Number(`${Number(`${digit}e${exponent}`) < bound ? digit + 1 : digit}e${exponent}`).toExponential(0);
}

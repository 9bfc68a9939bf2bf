import * as Q from './arithmetic/rational.js';
import type { Rational } from './arithmetic/rational.js';

/** What "optimal" means. Order −1 is average reward, order 0 is bias. */
export type Criterion =
  | { readonly kind: 'order'; readonly order: number }
  | { readonly kind: 'blackwell' }
  | { readonly kind: 'discounted'; readonly discount: Rational }
  | { readonly kind: 'total' }
  | { readonly kind: 'horizon'; readonly stages: number };

export const AVERAGE: Criterion = { kind: 'order', order: -1 };
export const BIAS: Criterion = { kind: 'order', order: 0 };
export const BLACKWELL: Criterion = { kind: 'blackwell' };

/** As written after `solve`: `average`, `order 2`, `discounted 0.75`. */
export function criterionText(criterion: Criterion): string {
  switch (criterion.kind) {
    case 'order':
      return criterion.order === -1 ? 'average' : criterion.order === 0 ? 'bias' : `order ${criterion.order}`;
    case 'discounted':
      return `discounted ${Q.formatDecimal(criterion.discount)}`;
    case 'horizon':
      return `horizon ${criterion.stages}`;
    default:
      return criterion.kind;
  }
}

/** Why the criterion's number is out of range, as a sentence; undefined if it is fine. */
export function criterionFault(criterion: Criterion): string | undefined {
  if (criterion.kind === 'order' && !(Number.isSafeInteger(criterion.order) && criterion.order >= -1)) {
    return `The order must be a whole number from -1 (average reward) upwards, not ${criterion.order}.`;
  }
  if (criterion.kind === 'horizon' && !(Number.isSafeInteger(criterion.stages) && criterion.stages >= 1)) {
    return `The horizon must be a whole number of stages from 1 upwards, not ${criterion.stages}.`;
  }
  if (criterion.kind !== 'discounted') return undefined;
  const { discount } = criterion;
  if (Q.equals(discount, Q.ONE)) {
    return 'A discount of 1 gives no finite value in general. Use `average`, `blackwell` or `total` instead.';
  }
  return Q.sign(discount) < 0 || Q.compare(discount, Q.ONE) > 0
    ? `The discount must be at least 0 and below 1, not ${Q.formatDecimal(discount)}.`
    : undefined;
}

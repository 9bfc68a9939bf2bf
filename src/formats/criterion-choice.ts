/** The criterion as the command line's flags and the library's options name it. */
import type { Rational } from '../../solver/arithmetic/rational.js';
import { AVERAGE, BIAS, BLACKWELL, criterionFault, type Criterion } from '../../solver/criterion.js';
import { RequestError } from '../../solver/errors.js';

const NAMED = { average: AVERAGE, bias: BIAS, blackwell: BLACKWELL, total: { kind: 'total' } } as const;
export const CRITERION_NAMES = Object.keys(NAMED);

export interface CriterionChoice {
  readonly criterion?: keyof typeof NAMED;
  readonly order?: number;
  readonly discount?: Rational;
  readonly horizon?: number;
}

/** Undefined where none is named. */
export function chosenCriterion({ criterion, order, discount, horizon }: CriterionChoice): Criterion | undefined {
  const named: Criterion[] = [];
  if (criterion !== undefined) named.push(NAMED[criterion]);
  if (order !== undefined) named.push({ kind: 'order', order });
  if (discount !== undefined) named.push({ kind: 'discounted', discount });
  if (horizon !== undefined) named.push({ kind: 'horizon', stages: horizon });
  if (named.length > 1) throw new RequestError('Give only one of `criterion`, `order`, `discount` and `horizon`.');
  const fault = named[0] && criterionFault(named[0]);
  if (fault) throw new RequestError(fault);
  return named[0];
}

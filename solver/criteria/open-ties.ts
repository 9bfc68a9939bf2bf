/** Floating point cannot prove a tie. This is what it must say about those that it has assumed. */
import type { Arithmetic } from '../arithmetic/arithmetic.js';
import { largestMagnitude } from '../arithmetic/scalar.js';
import { criterionText } from '../criterion.js';
import { UndecidedError } from '../errors.js';
import type { Improvement } from '../iteration/improvement.js';
import type { Solution } from '../solution.js';
import type { Question } from './question.js';

/** A loss from this share of the coefficients on is no trace of a faint difference at an earlier order. */
const PLAIN_LOSS = 1e-9;

export function openTies<V, W>(
  arithmetic: Arithmetic<V, W>,
  step: Improvement<V, W>,
  question: Question,
): Pick<Solution, 'tiedThrough' | 'tieTolerance'> {
  refuseVerdictsOnFalseTies(arithmetic, step, question);
  const { levels, last } = step;
  const tolerances = levels.flatMap(({ order, gamma }) =>
    gamma?.tolerance === undefined || gamma.isBlurred ? [] : [{ order, size: gamma.tolerance }],
  );
  const hasTies = last.gamma?.hasTies && question.criterion.kind !== 'discounted';
  const blurred = levels.find(({ gamma }) => gamma?.isBlurred)?.order;
  // Later orders are in other units, and matter only where nothing else is open.
  const relevant = tolerances.filter(({ order }, index) => order <= 0 || index === 0);
  return {
    ...(hasTies && { tiedThrough: blurred === undefined ? last.order : blurred - 1 }),
    ...(relevant.length > 0 && { tieTolerance: Math.max(...relevant.map(({ size }) => size)) }),
  };
}

/**
 * An action that wins by 10⁻⁴⁰ at one order is the best, however much it loses at the next. So where the advantages
 * fade into the rounding, a later order of the criterion must not choose among the actions that seem to tie.
 */
function refuseVerdictsOnFalseTies<V, W>(
  arithmetic: Arithmetic<V, W>,
  { levels, evaluation }: Improvement<V, W>,
  question: Question,
): void {
  const fading = levels.find(({ gamma }) => gamma?.fades && gamma.tolerance !== undefined)?.order ?? Infinity;
  for (const { order, gamma } of levels) {
    if (!gamma || order <= fading || order > question.order) continue;
    const loss = largestMagnitude(arithmetic.step.view(gamma.values));
    if (loss <= PLAIN_LOSS * largestMagnitude(arithmetic.report(evaluation.coefficient(order), 1).values)) continue;
    throw new UndecidedError(
      `At order ${fading} some actions differ by less than floating point can tell, and order ${order} would ` +
        `rank them wrongly. It can solve this model for \`${criterionText({ kind: 'order', order: fading })}\`.`,
    );
  }
}

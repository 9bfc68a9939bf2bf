/**
 * On its way to an ordinary answer, policy iteration can pass a policy that needs 10¹⁰⁰ steps to leave some states,
 * and whose bias no double can compare. A discount bounds all such times. So where floating point has lost its way,
 * it starts again from the best policy for a discount near 1, which is at or near the answer.
 */
import * as Q from '../arithmetic/rational.js';
import { questionOf, type Question } from '../criteria/question.js';
import { UnsettledError } from '../errors.js';
import { PolicyIteration, type Tally } from '../iteration/policy-iteration.js';
import type { Model, Policy } from '../model/model.js';
import type { SolveOptions } from '../solution.js';
import { automaticRule } from '../stopping/automatic.js';
import { withFloatArithmetic, type FloatArithmetic } from './float-arithmetic.js';

/** The values of 1/(1 − β). Each gives the start for the next. */
const PATIENCES = [1e3, 1e6, 1e9, 1e12];

/** Does the work from the start that is given or found, and if need be once more from a better one. */
export function fromGoodStart<T>(
  model: Model,
  { discount }: Question,
  options: SolveOptions,
  tally: Tally,
  work: (arithmetic: FloatArithmetic, start: Policy) => T,
): T {
  const from = (start: Policy | undefined): T =>
    withFloatArithmetic(model, discount, options, (arithmetic) => work(arithmetic, start ?? arithmetic.start()));
  try {
    return from(options.start);
  } catch (error) {
    if (!(error instanceof UnsettledError) || options.trace) throw error;
    return from(patientPolicy(model, error.policy, { ...options, stop: 'auto' }, tally));
  }
}

function patientPolicy(model: Model, policy: Policy, options: SolveOptions, tally: Tally): Policy {
  for (const patience of PATIENCES) {
    const question = questionOf({ kind: 'discounted', discount: Q.of(patience - 1, patience) }, undefined);
    try {
      policy = withFloatArithmetic(model, question.discount, options, (arithmetic) => {
        const iteration = new PolicyIteration(arithmetic, automaticRule(model), tally, options.onProgress);
        return iteration.run(policy, question).evaluation.policy;
      });
    } catch (error) {
      if (error instanceof UnsettledError) break;
      throw error;
    }
  }
  return policy;
}

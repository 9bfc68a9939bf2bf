import type { Arithmetic } from './arithmetic/arithmetic.js';
import { inBestArithmetic, roundedValue } from './arithmetic/choose.js';
import { evaluateHorizon } from './criteria/horizon.js';
import { checkRequest, questionOf } from './criteria/question.js';
import { reportValue } from './criteria/value.js';
import type { Criterion } from './criterion.js';
import { ExactArithmetic } from './exact/exact-arithmetic.js';
import { withFloatArithmetic } from './float/float-arithmetic.js';
import { determineValue } from './iteration/value-determination.js';
import type { Model, Policy } from './model/model.js';
import type { PolicyValue, SolveOptions } from './solution.js';

export type EvaluateOptions = Pick<SolveOptions, 'arithmetic' | 'terms' | 'linearMethod' | 'onProgress'>;

/** What the given policy is worth under the criterion. */
export function evaluatePolicy(
  model: Model,
  policy: Policy,
  criterion: Criterion,
  options: EvaluateOptions = {},
): PolicyValue {
  checkRequest(model, criterion, options);
  if (criterion.kind === 'horizon') {
    return evaluateHorizon(model, policy, criterion.stages, options.arithmetic, options.onProgress);
  }
  const question = questionOf(criterion, options.terms);
  const evaluate = <V, W>(arithmetic: Arithmetic<V, W>): PolicyValue => {
    arithmetic.sharpen('bounds');
    return reportValue(arithmetic, determineValue(arithmetic, policy), question, options.onProgress);
  };
  return inBestArithmetic(
    model,
    question.discount,
    options.arithmetic,
    (name) =>
      name === 'exact'
        ? evaluate(new ExactArithmetic(model, question.discount, options.onProgress))
        : withFloatArithmetic(model, question.discount, options, evaluate),
    roundedValue,
  );
}

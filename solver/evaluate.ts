import type { Arithmetic } from './arithmetic/arithmetic.js';
import { inBestArithmetic, roundedValue } from './arithmetic/choose.js';
import type { Vector } from './arithmetic/scalar.js';
import { evaluateHorizon, exactHorizonIsQuick } from './criteria/horizon.js';
import { checkRequest, questionOf } from './criteria/question.js';
import { reportValue } from './criteria/value.js';
import type { Criterion } from './criterion.js';
import { ExactArithmetic } from './exact/exact-arithmetic.js';
import { FloatArithmetic } from './float/float-arithmetic.js';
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
    const isQuick = (): boolean => model.isExact && exactHorizonIsQuick(model, criterion.stages);
    return evaluateHorizon(
      model,
      policy,
      criterion.stages,
      options.arithmetic ?? (isQuick() ? 'exact' : 'float'),
      options.onProgress,
    );
  }
  const question = questionOf(criterion, options.terms);
  const evaluate = <V, W extends Vector>(arithmetic: Arithmetic<V, W>): PolicyValue => {
    arithmetic.sharpen('bounds');
    return reportValue(arithmetic, determineValue(arithmetic, policy, question.discount), question, options.onProgress);
  };
  return inBestArithmetic(
    model,
    question.discount,
    options.arithmetic,
    (name) =>
      name === 'exact'
        ? evaluate(new ExactArithmetic(model, options.onProgress))
        : evaluate(new FloatArithmetic(model, options)),
    roundedValue,
  );
}

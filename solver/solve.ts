import { inBestArithmetic, roundedValue, roundedVector } from './arithmetic/choose.js';
import { solveHorizon } from './criteria/horizon.js';
import { optimise } from './criteria/optimise.js';
import { checkRequest, questionOf, type Question } from './criteria/question.js';
import type { Criterion } from './criterion.js';
import { UndecidedError, UnsettledError } from './errors.js';
import { ExactArithmetic } from './exact/exact-arithmetic.js';
import { fromGoodStart } from './float/second-start.js';
import { PolicyIteration, type Tally } from './iteration/policy-iteration.js';
import { firstPolicy, type Model, type Policy } from './model/model.js';
import type { Solution, SolveOptions } from './solution.js';
import { stoppingRule } from './stopping/stopping-time.js';

/** Up to this many states, iterating in fractions is as quick as finding the policy in floating point first. */
const MAX_STATES_WITHOUT_SCOUT = 16;

/** Throws `UndecidedError` rather than give an answer that it cannot vouch for. */
export function solve(model: Model, criterion: Criterion, options: SolveOptions = {}): Solution {
  checkRequest(model, criterion, options);
  if (criterion.kind === 'horizon')
    return solveHorizon(model, criterion.stages, options.arithmetic, options.onProgress);
  const question = questionOf(criterion, options.terms);
  return inBestArithmetic(
    model,
    question.discount,
    options.arithmetic,
    (name) => (name === 'exact' ? solveExactly : solveInFloat)(model, question, options),
    roundedSolution,
  );
}

/** With no recourse to exact arithmetic. */
export function solveInFloat(model: Model, question: Question, options: SolveOptions): Solution {
  const tally = { changes: 0, work: 0 };
  return fromGoodStart(model, question, { ...options, start: givenStart(model, options) }, tally, (arithmetic, start) =>
    optimise(arithmetic, start, question, options, tally),
  );
}

function solveExactly(model: Model, question: Question, options: SolveOptions): Solution {
  const tally = { changes: 0, work: 0 };
  const start = givenStart(model, options) ?? scout(model, question, options, tally);
  return optimise(new ExactArithmetic(model, question.discount, options.onProgress), start, question, options, tally);
}

function givenStart(model: Model, { trace, start }: SolveOptions): Policy | undefined {
  return trace ? firstPolicy(model) : start;
}

/** Floating point's policy, which exact arithmetic then proves or repairs. */
function scout(model: Model, question: Question, options: SolveOptions, tally: Tally): Policy {
  if (model.stateCount <= MAX_STATES_WITHOUT_SCOUT) return firstPolicy(model);
  try {
    return fromGoodStart(model, question, options, tally, (arithmetic, start) => {
      const iteration = new PolicyIteration(arithmetic, stoppingRule(model, options.stop), tally, options.onProgress);
      return iteration.run(start, question).evaluation.policy;
    });
  } catch (error) {
    if (error instanceof UnsettledError) return error.policy;
    if (error instanceof UndecidedError) return firstPolicy(model);
    throw error;
  }
}

function roundedSolution(exact: Solution): Solution {
  const trace = exact.trace?.map((entry) => ({
    ...entry,
    coefficients: entry.coefficients.map(roundedVector),
    psi: entry.psi.map(roundedVector),
  }));
  return { ...exact, ...roundedValue(exact), loss: roundedVector(exact.loss), ...(trace && { trace }) };
}

import type { Model } from '../../solver/model/model.js';
import type { Solution } from '../../solver/solution.js';
import { reportHead, stageReport, stateReport, traceReport } from '../formats/reports/solution.js';

/** The output of `mdp solve --json`, a line for each state. */
export function* solutionJson(
  model: Model,
  solution: Solution,
  seconds: { build: number; solve: number },
): Generator<string> {
  const { stages, trace } = solution;
  yield '{\n';
  for (const [key, value] of Object.entries({ ...reportHead(model, solution), seconds })) {
    yield `  "${key}": ${JSON.stringify(value)},\n`;
  }
  yield* list('states', model.stateCount, (state) => stateReport(model, solution, state));
  if (stages) yield* list('stages', stages.length, (run) => stageReport(model, stages[run]), ',\n');
  if (trace) yield* list('trace', trace.length, (iteration) => traceReport(model, trace[iteration]), ',\n');
  yield '\n}\n';
}

function* list(
  key: string,
  length: number,
  itemAt: (index: number) => unknown,
  before: string = '',
): Generator<string> {
  yield `${before}  "${key}": [`;
  for (let index = 0; index < length; index++) yield `${index === 0 ? '' : ','}\n    ${JSON.stringify(itemAt(index))}`;
  yield '\n  ]';
}

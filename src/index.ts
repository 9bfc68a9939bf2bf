/** The library. Whatever is exported here is kept for ever; docs/library.md describes it. */
export { RequestError, UndecidedError } from '../solver/errors.js';
export type { Progress } from '../solver/progress.js';
export type { EvaluationReport } from './formats/reports/evaluation.js';
export type { SimulationReport } from './formats/reports/simulation.js';
export type { SolutionReport, StateReport } from './formats/reports/solution.js';
export type { SpectrumReport } from './formats/reports/spectrum.js';
export { check, evaluate, load, simulate, solve, spectrum, toNumber } from './library/functions.js';
export { ModelError } from './library/model-error.js';
export type {
  Arrays,
  Diagnostic,
  EvaluateOptions,
  InputFile,
  LoadOptions,
  Model,
  Policy,
  Result,
  SimulateOptions,
  SolveOptions,
  Source,
  SpectrumOptions,
} from './library/types.js';

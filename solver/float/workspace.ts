import { SolverMemory } from '../linear/choose-solver.js';
import { maxNorm } from '../linear/vectors.js';
import type { Model } from '../model/model.js';
import type { SolveOptions } from '../solution.js';
import { PreciseSum } from './precise-rows.js';

/**
 * `rough`: plain doubles and a guess at the error, for policies that will change anyway. `bounds`: proven error bounds.
 * `utmost`: refined to about 30 digits, to tell a close race from a tie.
 */
export type Precision = 'rough' | 'bounds' | 'utmost';

/** What the policies of one floating-point solve share. */
export class Workspace {
  precision: Precision = 'rough';
  /** Values of a policy near the next one, for iterative methods to start from. */
  guess: Float64Array | undefined;
  readonly pins: Uint8Array;
  readonly memory: SolverMemory;
  readonly sum: PreciseSum;
  readonly largestReward: number;
  /** Stands for the parts of a vector that are 0 throughout. */
  readonly zeros: Float64Array;

  constructor(
    readonly model: Model,
    { linearMethod, onProgress }: SolveOptions,
  ) {
    this.pins = new Uint8Array(model.stateCount);
    this.memory = new SolverMemory(linearMethod, onProgress);
    this.sum = new PreciseSum(model);
    this.largestReward = maxNorm(model.reward.value);
    this.zeros = new Float64Array(model.stateCount);
  }
}

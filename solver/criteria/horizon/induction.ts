import type { PolicyValue, Solution } from '../../solution.js';

/** State s may take the choices from `first[s]` up to, but without, `end[s]`. */
export interface ChoiceRanges {
  readonly first: Int32Array;
  readonly end: Int32Array;
}

/** The values of a finite horizon in one arithmetic, at first those with no stage to go. */
export interface Induction {
  /** 1 for each choice that is optimal at the stage computed last. */
  readonly optimal: Uint8Array;
  /** Goes one stage back. */
  step(): void;
  /** If the last step added the same amount to every value, so will all others: goes that many stages back at once. */
  skipIfSettled(stages: number): boolean;
  value(): PolicyValue;
  losses(): Pick<Solution, 'loss' | 'tieTolerance'>;
}

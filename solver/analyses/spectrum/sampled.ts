/**
 * The spectrum in floating point: solves on a grid that is even in log(1 − β), and halves the cells in which the
 * policy changes. How many solves it spends follows from the model's size alone.
 */
import * as Q from '../../arithmetic/rational.js';
import type { Model, Policy } from '../../model/model.js';
import type { ProgressListener } from '../../progress.js';
import { Verdict, type Solution } from '../../solution.js';
import { solve } from '../../solve.js';
import type { Breakpoint, SpectrumInterval } from '../results.js';
import { exactBreakpoint } from './exact.js';

/** Between 1 minus this and 1, only the Blackwell policy is known. */
export const SMALLEST_GAP = 1e-9;
/** A cell is halved until its width is this share of 1 − β. */
const FINEST_CELL = 1e-9;
const THRESHOLD_SOLVES = 24;

interface Sample extends Pick<Solution, 'policy' | 'verdict'> {
  readonly discount: number;
}

/** The policy changes between the sample of this index and the one before it, which lies higher. */
interface Change {
  readonly index: number;
  readonly policy: Policy;
}

/** As many solves as visit `transitions` transitions once each, within limits. */
export function solveBudget(model: Model, transitions: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.floor(transitions / model.target.length)));
}

/** `count` discounts from 1 − `smallestGap` down to 0, even in log(1 − β). */
export function stretchedDiscounts(count: number, smallestGap: number): number[] {
  return Array.from({ length: count }, (_, k) => 1 - smallestGap ** (1 - k / (count - 1)));
}

export function solveDiscounted(model: Model, discount: number, start: Policy, onProgress: () => void): Solution {
  const criterion = { kind: 'discounted', discount: Q.fromDouble(discount) } as const;
  return solve(model, criterion, { arithmetic: 'float', start, onProgress });
}

function gridSize(model: Model): number {
  return solveBudget(model, 5e5, 30, 1000);
}

/** The widest cell of the grid, as a share of 1 − β at its lower end. */
export function sampledResolution(model: Model): number {
  return 1 - SMALLEST_GAP ** (1 / (gridSize(model) - 1));
}

/** The intervals from β = 1 downwards. The first costs much less than the rest. */
export function* sampledIntervals(
  model: Model,
  blackwell: Solution,
  onProgress?: ProgressListener,
): Generator<SpectrumInterval> {
  const grid = stretchedDiscounts(gridSize(model), SMALLEST_GAP);
  const budget = grid.length + THRESHOLD_SOLVES + solveBudget(model, 2e6, 50, 3000);
  const samples: Sample[] = [{ discount: 1, policy: blackwell.policy, verdict: blackwell.verdict }];
  const insert = (index: number, discount: number): void => {
    const progress = { message: `discount ${Number(discount.toPrecision(10))}`, fraction: samples.length / budget };
    onProgress?.(progress);
    const { policy, verdict } = solveDiscounted(model, discount, samples[index - 1].policy, () =>
      onProgress?.(progress),
    );
    samples.splice(index, 0, { discount, policy, verdict });
  };
  const halve = (index: number): void => insert(index, (samples[index - 1].discount + samples[index].discount) / 2);

  while (grid.length > 0 && isOptimal(blackwell.policy, samples.at(-1)!)) insert(samples.length, grid.shift()!);
  for (let solves = 0; solves < THRESHOLD_SOLVES; solves++) {
    const index = samples.findIndex((sample) => !isOptimal(blackwell.policy, sample));
    if (index > 0 && canHalve(samples, index)) halve(index);
  }
  const [top] = intervalsOf(samples);
  yield top;

  // The cell of the threshold is left as it is now, since its end has been reported.
  for (const discount of grid) insert(samples.length, discount);
  for (;;) {
    const wide = changesOf(samples).filter(({ index }, rank) => rank > 0 && canHalve(samples, index));
    if (wide.length === 0 || samples.length + wide.length > budget) break;
    for (const { index } of wide.reverse()) halve(index);
  }
  yield* intervalsOf(samples).slice(1);
}

function isOptimal(policy: Policy, { verdict }: Sample): boolean {
  return policy.every((choice) => verdict[choice] === Verdict.Optimal);
}

function canHalve(samples: readonly Sample[], index: number): boolean {
  const [high, low] = [samples[index - 1].discount, samples[index].discount];
  return high < 1 && high - low > Math.max(FINEST_CELL * (1 - low), 2 * Number.EPSILON);
}

function changesOf(samples: readonly Sample[]): Change[] {
  const changes: Change[] = [];
  let { policy } = samples[0];
  samples.forEach((sample, index) => {
    if (isOptimal(policy, sample)) return;
    policy = policy.map((choice, state) =>
      sample.verdict[choice] === Verdict.Optimal ? choice : sample.policy[state],
    );
    changes.push({ index, policy });
  });
  return changes;
}

function intervalsOf(samples: readonly Sample[]): SpectrumInterval[] {
  const changes = changesOf(samples);
  const ends = [
    exactBreakpoint(Q.ONE),
    ...changes.map((change) => breakpointOf(samples, change)),
    exactBreakpoint(Q.ZERO),
  ];
  return [samples[0], ...changes].map(({ policy }, k) => ({ from: ends[k + 1], to: ends[k], policy }));
}

function breakpointOf(samples: readonly Sample[], { index, policy }: Change): Breakpoint {
  const value = (samples[index - 1].discount + samples[index].discount) / 2;
  // Where floating point finds the policies on both sides optimal, the change may lie higher than it seems.
  let above = index - 1;
  while (above > 0 && isOptimal(policy, samples[above])) above--;
  return { value, gap: 1 - value, uncertainty: samples[above].discount - value };
}

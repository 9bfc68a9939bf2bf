import { toDecimal, toNumber } from '../../arithmetic/scalar.js';
import type { Simulation } from '../results.js';

/** Differences below this share of the numbers are rounding, or the tail that a discounted run leaves out. */
const SLACK = 1e-8;

/** Whether the interval holds the computed value, and if it does not, the likely reason. */
export function remarkOn({ low, high, computed, expected, steps }: Omit<Simulation, 'remark'>): string {
  const target = toNumber(computed);
  if (!Number.isFinite(target)) return 'The computed value is infinite: the sum of a run grows with its length.';
  const slack = SLACK * Math.max(Math.abs(low), Math.abs(high));
  const holds = (value: number): boolean => low - slack <= value && value <= high + slack;
  if (holds(target)) return 'The interval holds the computed figure.';
  const misses = 'The interval misses the computed figure';
  if (expected !== undefined && Math.abs(expected - target) > (high - low) / 4 + SLACK * Math.abs(target)) {
    return `${misses}, because runs of ${steps.toLocaleString('en-US')} steps are too short: their true mean is ${toDecimal(expected)}.`;
  }
  if (low === high) return `${misses}. All runs gave the same: something rare matters that none of them met.`;
  const otherCause = expected === undefined ? 'the runs are too short, or rare events matter' : 'rare events matter';
  return `${misses}. That happens by chance once in twenty times, and more often where ${otherCause}.`;
}

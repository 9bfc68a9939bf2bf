import { MAX_TIME, pinned, type Block, type BlockSolver, type Factors } from './block.js';
import { argMax, combine, maxNorm } from './vectors.js';

/** Undefined where the method does not suit the block's numbers. */
export type Factorise = (block: Block) => Factors | undefined;

/** Some state has 1/size of the time or more. A pin with less than this share of that is moved. */
const LIGHT_PIN = 1 / 16;
const MAX_MOVES = 3;

export interface DirectSolver extends BlockSolver {
  /** The longest expected time to leave the block, or to reach its pin. */
  longestTime(): number;
  /** In a recurrent class, the state whose value is 0. */
  readonly pin?: number;
}

/** `noise` is the factors' error relative to the largest entry of a solution, beyond that relative to each entry. */
export function leakingSolver(block: Block, factorise: Factorise, noise: number): DirectSolver | undefined {
  const factors = factorise(block);
  if (!factors) return undefined;
  const solve = (b: Float64Array, x: Float64Array): number => {
    x.set(b);
    factors.solve(x);
    return 0;
  };
  let longest: number | undefined;
  const longestTime = (): number => {
    if (longest !== undefined) return longest;
    const time = new Float64Array(block.size).fill(1);
    factors.solve(time);
    return (longest = maxNorm(time));
  };
  const bound = (b: Float64Array, x: Float64Array): number => {
    solve(b, x);
    widen(x, noise, longestTime());
    return 0;
  };
  return { isEntrywise: noise === 0, solve, bound, longestTime };
}

/**
 * For a recurrent class. With the chain ended at a pin, let y be the reward and t the time until then. The gain is
 * reward over time for one round trip from the pin, and x = y − gain × t. That difference loses the digits of t,
 * so the pin must be a state that the chain often visits.
 */
export function recurrentSolver(
  block: Block,
  firstPin: number,
  factorise: Factorise,
  noise: number,
): DirectSolver | undefined {
  const { size, start, target, weight } = block;
  for (let pin = firstPin, moves = 0; ; moves++) {
    const factors = factorise(pinned(block, pin));
    if (!factors) return undefined;
    const roundTrip = (b: Float64Array, y: Float64Array): number => {
      let total = b[pin];
      y.set(b);
      y[pin] = 0;
      factors.solve(y);
      for (let entry = start[pin]; entry < start[pin + 1]; entry++) total += weight[entry] * y[target[entry]];
      return total;
    };
    const time = new Float64Array(size).fill(1);
    const returnTime = roundTrip(time, time);
    if (returnTime * LIGHT_PIN > size && moves < MAX_MOVES) {
      const visits = new Float64Array(size);
      for (let entry = start[pin]; entry < start[pin + 1]; entry++) visits[target[entry]] = weight[entry];
      factors.solveTransposed(visits);
      pin = argMax(visits);
      continue;
    }
    const solveWithSign = (b: Float64Array, x: Float64Array, sign: number): number => {
      const gain = roundTrip(b, x) / returnTime;
      combine(x, x, sign * gain, time, 0);
      return gain;
    };
    const longestTime = (): number => maxNorm(time);
    const bound = (b: Float64Array, x: Float64Array): number => {
      const gain = solveWithSign(b, x, 1);
      return gain + widen(x, noise, longestTime());
    };
    return { isEntrywise: noise === 0, pin, solve: (b, x) => solveWithSign(b, x, -1), bound, longestTime };
  }
}

/** Adds to a bound what the factors may have missed, and returns that. */
function widen(bound: Float64Array, noise: number, longestTime: number): number {
  const margin = longestTime < MAX_TIME ? noise * maxNorm(bound) : Infinity;
  if (margin !== 0) for (let index = 0; index < bound.length; index++) bound[index] += margin;
  return margin;
}

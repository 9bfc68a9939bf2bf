import { bitLength, lcm } from '../arithmetic/gcd.js';
import { exactAt, type Numbers } from './numbers.js';

/** The least common denominator; undefined as soon as it has more than `maxBits` binary digits. */
export function commonDenominator(numbers: Numbers, maxBits: number): bigint | undefined {
  let common = 1n;
  for (let index = 0; index < numbers.value.length; index++) {
    const { d } = exactAt(numbers, index);
    if (common % d === 0n) continue;
    common = lcm(common, d);
    if (bitLength(common) > maxBits) return undefined;
  }
  return common;
}

/** The numbers as whole numerators over one denominator, so that sums of their products need no gcd. */
export function overCommonDenominator(numbers: Numbers): { numerators: bigint[]; denominator: bigint } {
  const denominator = commonDenominator(numbers, Infinity)!;
  const numerators = Array.from(numbers.value, (_, index) => {
    const { n, d } = exactAt(numbers, index);
    return n * (denominator / d);
  });
  return { numerators, denominator };
}

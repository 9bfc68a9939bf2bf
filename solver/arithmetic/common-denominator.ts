import { bitLength, lcm } from './gcd.js';
import type { Rational } from './rational.js';

/** Fractions as whole numerators over one denominator, so that sums of their products need no gcd. */
export interface Scaled {
  readonly numerators: bigint[];
  readonly denominator: bigint;
}

/** The least common denominator; undefined as soon as it has more than `maxBits` binary digits. */
export function commonDenominator(fractions: Iterable<Rational>, maxBits: number): bigint | undefined {
  let common = 1n;
  for (const { d } of fractions) {
    if (common % d === 0n) continue;
    common = lcm(common, d);
    if (bitLength(common) > maxBits) return undefined;
  }
  return common;
}

export function overCommonDenominator(fractions: Iterable<Rational>): Scaled {
  const all = [...fractions];
  const denominator = commonDenominator(all, Infinity)!;
  return { numerators: all.map(({ n, d }) => n * (denominator / d)), denominator };
}

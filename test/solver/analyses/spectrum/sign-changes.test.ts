import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { signChanges } from '../../../../solver/analyses/spectrum/sign-changes.js';
import * as Q from '../../../../solver/arithmetic/rational.js';

const product = (...factors) =>
  factors.reduce(
    (p, q) =>
      Array.from({ length: p.length + q.length - 1 }, (_, k) =>
        p.reduce((sum, a, i) => sum + a * (q[k - i] ?? 0n), 0n),
      ),
    [1n],
  );
const rootsOf = (...factors) => signChanges(product(...factors)).roots.toSorted((a, b) => a.compare(b));
const HALF_ROOT = [-1n, 0n, 2n];

describe('the sign changes of a polynomial in (0, 1)', () => {
  test('are the planted roots of odd multiplicity, as fractions', () => {
    const planted = fc.tuple(
      fc.integer({ min: -2, max: 18 }),
      fc.integer({ min: 1, max: 16 }),
      fc.integer({ min: 1, max: 4 }),
    );
    fc.assert(
      fc.property(fc.array(planted, { maxLength: 6 }), (roots) => {
        const factors = roots.flatMap(([n, d, times]) => Array(times).fill([BigInt(-n), BigInt(d)]));
        const all = roots.flatMap(([n, d, times]) => Array(times).fill(Q.of(n, d)));
        const isOdd = (root) => all.filter((other) => Q.equals(root, other)).length % 2 === 1;
        const inside = all.filter((root) => root.n > 0n && root.n < root.d && isOdd(root)).sort(Q.compare);
        // x² − x + 1 has no real root, but adds to the count of Descartes' rule.
        expect(rootsOf([1n, -1n, 1n], ...factors).map((root) => Q.format(root.asFraction()))).toEqual([
          ...new Set(inside.map(Q.format)),
        ]);
        expect(signChanges(product(...factors)).lastSign).toBe((-1) ** all.filter((root) => root.n >= root.d).length);
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  test('an irrational root is no fraction, and is found to the last digit', () => {
    const [root] = rootsOf(HALF_ROOT, [7n, 3n]);
    expect(root.asFraction()).toBeUndefined();
    expect(Q.toNumber(root.approximation())).toBe(Math.SQRT1_2);
    expect(rootsOf(HALF_ROOT, HALF_ROOT)).toEqual([]);
  });

  test('roots of different polynomials are equal only if they are the same number', () => {
    const tiny = 10n ** 60n;
    expect(rootsOf(HALF_ROOT, [7n, 3n])[0].compare(rootsOf(HALF_ROOT, [5n, 1n, 1n])[0])).toBe(0);
    expect(rootsOf(HALF_ROOT)[0].compare(rootsOf([-tiny - 1n, 0n, 2n * tiny])[0])).toBe(-1);
    expect(rootsOf([-1n, 2n], [-1n, 3n])[1].compare(rootsOf([-1n, 2n], [9n, 1n])[0])).toBe(0);
    expect(rootsOf([-1n, 2n], [-1n, 3n])[1].compare(rootsOf([-tiny + 1n, 2n * tiny])[0])).toBe(1);
  });
});

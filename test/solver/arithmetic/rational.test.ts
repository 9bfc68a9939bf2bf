import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gcd } from '../../../solver/arithmetic/gcd.js';
import * as Q from '../../../solver/arithmetic/rational.js';
import { toDecimal } from '../../../solver/arithmetic/scalar.js';
import { Fraction } from '../../support/policy-search.js';

const SEEDED = { seed: 1978, numRuns: 300 };
const whole = fc.oneof(...[4n, 53n, 64n, 700n].map((bits) => fc.bigInt(-(2n ** bits), 2n ** bits)));
const fraction = fc.tuple(
  whole,
  whole.filter((value) => value !== 0n),
);

describe('fractions', () => {
  test("the gcd is Euclid's", () => {
    const euclid = (a: bigint, b: bigint): bigint => (b ? euclid(b, a % b) : a < 0n ? -a : a);
    fc.assert(
      fc.property(
        whole,
        whole,
        whole,
        (a, b, factor) => gcd(a * factor, b * factor) === euclid(a * factor, b * factor),
      ),
      SEEDED,
    );
  });

  test('arithmetic is that of the school book, in lowest terms', () => {
    fc.assert(
      fc.property(fraction, fraction, (x, y) => {
        const [a, b, s, t] = [Q.of(...x), Q.of(...y), new Fraction(...x), new Fraction(...y)];
        expect([Q.add(a, b), Q.subtract(a, b), Q.multiply(a, b)].map(Q.format)).toEqual(
          [s.plus(t), s.minus(t), s.times(t)].map(String),
        );
        if (t.sign) expect(Q.format(Q.divide(a, b))).toBe(String(s.over(t)));
        expect(Math.sign(Q.compare(a, b))).toBe(s.minus(t).sign);
      }),
      SEEDED,
    );
  });

  test('a double survives the way through a fraction', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => Q.toNumber(Q.fromDouble(x)) === x),
      SEEDED,
    );
  });

  test('a decimal rounds to the double that JavaScript reads', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 10n ** 40n), fc.integer({ min: -300, max: 250 }), (digits, exponent) => {
        const text = `${digits}e${exponent}`;
        expect(Q.toNumber(Q.parse(text)!)).toBe(Number(text));
      }),
      SEEDED,
    );
  });

  test('a value outside the range of doubles still has a decimal', () => {
    expect(['2.5e400', '-1e-400'].map((text) => toDecimal(Q.parse(text)!))).toEqual(['2.5e+400', '-1e-400']);
  });
});

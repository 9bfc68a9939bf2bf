/**
 * Exact linear solves by p-adic lifting (Dixon's method). The matrix is factorised once modulo a prime p. Each round
 * finds one more base-p digit of the solution, and the fractions are recovered from enough digits. Elimination in
 * fractions would pay a long gcd for every entry of the factors; this pays one for each unknown.
 */
import { overCommonDenominator } from '../arithmetic/common-denominator.js';
import { absolute, bitLength } from '../arithmetic/gcd.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { ProgressListener } from '../progress.js';
import { ModularLu, primes, times, type IntegerRow } from './modular.js';

/** Column to coefficient. */
type RationalRow = ReadonlyMap<number, Rational>;

/** For a matrix whose leading principal minors are not zero, in a fill-reducing order. */
export class LiftingSolver {
  private readonly rows: IntegerRow[];
  private readonly rowScale: bigint[];
  private readonly lu: ModularLu;

  constructor(
    rows: readonly RationalRow[],
    private readonly onProgress: ProgressListener | undefined,
  ) {
    const scaled = rows.map((row) => overCommonDenominator(row.values()));
    this.rowScale = scaled.map(({ denominator }) => denominator);
    this.rows = rows.map((row, index) => ({ columns: [...row.keys()], values: scaled[index].numerators }));
    const onRow = (row: number): void => onProgress?.({ message: 'factorising exactly', fraction: row / rows.length });
    let lu: ModularLu | undefined;
    for (const candidates = primes(); !lu;) lu = ModularLu.of(this.rows, candidates.next().value, onRow);
    this.lu = lu;
  }

  solve(b: readonly Rational[]): Rational[] {
    const { numerators, denominator: scale } = overCommonDenominator(b);
    const right = numerators.map((numerator, row) => numerator * this.rowScale[row]);
    const residual = [...right];
    const prime = BigInt(this.lu.prime);
    const x = right.map(() => 0n);
    // Every guess at the fractions is checked, so the number of digits needs no bound in advance.
    for (let known = 0, modulus = 1n; ;) {
      const count = Math.max(2, Math.ceil(known / 2));
      const digits = Array.from({ length: count }, (_, digit) => {
        this.onProgress?.({ message: `solving exactly, ${Math.round((known + digit) * 3.9)} digits so far` });
        return this.nextDigit(residual);
      });
      for (let row = 0; row < x.length; row++) x[row] += modulus * fromDigits(digits, row, prime);
      known += count;
      modulus *= prime ** BigInt(count);
      const guess = fractionsOf(x, modulus);
      if (guess && this.rows.every((row, index) => times(row, guess.numerators) === right[index] * guess.denominator)) {
        return guess.numerators.map((numerator, row) => {
          this.onProgress?.({ message: 'reducing fractions', fraction: row / x.length });
          return Q.of(numerator, guess.denominator * scale);
        });
      }
    }
  }

  private nextDigit(residual: bigint[]): Int32Array {
    const prime = BigInt(this.lu.prime);
    const digit = new Float64Array(residual.length);
    for (let row = 0; row < digit.length; row++) {
      const rest = Number(residual[row] % prime);
      digit[row] = rest < 0 ? rest + this.lu.prime : rest;
    }
    this.lu.solve(digit);
    const exact: bigint[] = [];
    for (let row = 0; row < digit.length; row++) exact.push(BigInt(digit[row]));
    for (let row = 0; row < digit.length; row++) residual[row] = (residual[row] - times(this.rows[row], exact)) / prime;
    return new Int32Array(digit);
  }
}

/** Joins neighbours pairwise, which is far quicker than Horner's rule on long numbers. */
function fromDigits(digits: readonly Int32Array[], row: number, prime: bigint): bigint {
  const parts = digits.map((digit) => BigInt(digit[row]));
  for (let base = prime, width = 1; width < parts.length; width *= 2) {
    for (let index = 0; index + width < parts.length; index += 2 * width) parts[index] += base * parts[index + width];
    if (2 * width < parts.length) base *= base;
  }
  return parts[0];
}

/** Fractions over one denominator that equal x modulo the modulus, with both parts below about its square root. */
function fractionsOf(x: readonly bigint[], modulus: bigint): { numerators: bigint[]; denominator: bigint } | undefined {
  const limit = 1n << BigInt((bitLength(modulus) >> 1) - 8);
  const centred = (value: bigint): bigint => (2n * value > modulus ? value - modulus : value);
  let denominator = 1n;
  const found: Rational[] = [];
  for (const value of x) {
    let [remainder, previous] = [(value * denominator) % modulus, modulus];
    if (absolute(centred(remainder)) > limit) {
      let [factor, previousFactor] = [1n, 0n];
      while (remainder > limit) {
        const quotient = previous / remainder;
        [remainder, previous] = [previous - quotient * remainder, remainder];
        [factor, previousFactor] = [previousFactor - quotient * factor, factor];
      }
      denominator *= absolute(factor);
      if (denominator > limit) return undefined;
      if (factor < 0n) remainder = -remainder;
    }
    found.push({ n: centred(remainder), d: denominator });
  }
  return { numerators: found.map(({ n, d }) => (d === denominator ? n : n * (denominator / d))), denominator };
}

import { absolute, bitLength, gcd } from '../../arithmetic/gcd.js';

/** Whole coefficients from the constant term up, the last of which is not 0. The zero polynomial has none. */
export type Polynomial = readonly bigint[];

export function trimmed(coefficients: readonly bigint[]): Polynomial {
  return coefficients.slice(0, coefficients.findLastIndex((coefficient) => coefficient !== 0n) + 1);
}

export function signOf(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}

/** p(n / 2^bits) × 2^(bits × degree), which is whole. */
export function scaledValue(p: Polynomial, n: bigint, bits: number): bigint {
  return p.reduceRight((sum, coefficient, k) => sum * n + (coefficient << BigInt(bits * (p.length - 1 - k))), 0n);
}

/** p(x + 1). */
export function shiftedByOne(p: Polynomial): Polynomial {
  const shifted = [...p];
  for (let done = 0; done < p.length - 1; done++) {
    for (let k = p.length - 2; k >= done; k--) shifted[k] += shifted[k + 1];
  }
  return shifted;
}

/** p / q, or undefined if that is no polynomial with whole coefficients. */
export function quotient(p: Polynomial, q: Polynomial): Polynomial | undefined {
  const rest = [...p];
  const lead = q[q.length - 1];
  const result = new Array<bigint>(Math.max(0, p.length - q.length + 1));
  for (let k = result.length - 1; k >= 0; k--) {
    if (rest[k + q.length - 1] % lead !== 0n) return undefined;
    result[k] = rest[k + q.length - 1] / lead;
    q.forEach((coefficient, j) => (rest[k + j] -= result[k] * coefficient));
  }
  return rest.every((coefficient) => coefficient === 0n) ? result : undefined;
}

/** Without the common factor of the coefficients. */
export function primitive(p: Polynomial): Polynomial {
  const content = p.reduce((common, coefficient) => (common === 1n ? common : gcd(common, coefficient)), 0n);
  return p.map((coefficient) => coefficient / content);
}

/**
 * The greatest common divisor of two primitive polynomials, read off the digits of the gcd of their values at one
 * large point (the method of Char, Geddes and Gonnet). Above twice the coefficients, a candidate that divides both
 * is the greatest; and a large enough point always gives one.
 */
export function commonFactor(p: Polynomial, q: Polynomial): Polynomial {
  const height = [...p, ...q].reduce((bits, coefficient) => bits | absolute(coefficient), 0n);
  for (let bits = bitLength(height) + 16; ; bits *= 2) {
    const point = 1n << BigInt(bits);
    const digits: bigint[] = [];
    for (let rest = gcd(scaledValue(p, point, 0), scaledValue(q, point, 0)); rest !== 0n;) {
      const digit = BigInt.asIntN(bits, rest);
      digits.push(digit);
      rest = (rest - digit) >> BigInt(bits);
    }
    const candidate = primitive(digits);
    if (quotient(p, candidate) && quotient(q, candidate)) return candidate;
  }
}

/** Of a primitive polynomial: the one whose roots are simple, and are those of odd multiplicity in p. */
export function oddPart(p: Polynomial): Polynomial {
  if (p.length <= 2) return p;
  const derivative = p.slice(1).map((coefficient, k) => coefficient * BigInt(k + 1));
  const repeated = commonFactor(p, primitive(derivative));
  // A root has even multiplicity in p exactly when it has odd multiplicity in `repeated`.
  return quotient(quotient(p, repeated)!, oddPart(repeated))!;
}

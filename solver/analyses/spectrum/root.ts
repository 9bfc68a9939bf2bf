import { absolute, bitLength } from '../../arithmetic/gcd.js';
import * as Q from '../../arithmetic/rational.js';
import type { Rational } from '../../arithmetic/rational.js';
import { commonFactor, quotient, scaledValue, signOf, type Polynomial } from './polynomial.js';

/** Roots that agree in this many binary places are tested for being the same. */
const SUSPICIOUS_BITS = 32;

/**
 * A real algebraic number in [0, 1]: the one root, a simple one, of a primitive polynomial in the open cell from
 * `cell` / 2^`bits` to (`cell` + 1) / 2^`bits`, whose ends are no roots. The cell narrows as questions require.
 * Once the number is known to be the lower end of a cell itself, there is no polynomial.
 */
export class Root {
  /** The next refinement tries to gain this many bits. */
  private stride = 2;

  constructor(
    private cell: bigint,
    private bits: number,
    private polynomial?: Polynomial,
  ) {}

  compare(other: Root): number {
    let mayBeEqual = true;
    while (this !== other) {
      const [coarse, fine] = this.bits <= other.bits ? [this, other] : [other, this];
      const places = BigInt(fine.bits - coarse.bits);
      const direction = coarse === this ? 1 : -1;
      const apart = signOf(coarse.cell - (fine.cell >> places));
      if (apart !== 0) return direction * apart;
      if (!coarse.polynomial) return fine.polynomial || fine.cell !== coarse.cell << places ? -direction : 0;
      if (mayBeEqual && coarse.bits >= SUSPICIOUS_BITS) {
        if (fine.isRootOf(coarse.polynomial)) break;
        mayBeEqual = false;
      }
      coarse.refine();
    }
    return 0;
  }

  /** The number as a fraction, if it is one. Its denominator then divides the leading coefficient. */
  asFraction(): Rational | undefined {
    const lead = absolute(this.polynomial?.at(-1) ?? 1n);
    while (this.polynomial && this.bits <= bitLength(lead)) this.refine();
    if (!this.polynomial) return this.lowerEnd();
    const bits = BigInt(this.bits);
    const numerator = ((this.cell + 1n) * lead) >> bits;
    if (numerator << bits <= this.cell * lead) return undefined;
    const candidate = Q.of(numerator, lead);
    return quotient(this.polynomial, [-candidate.n, candidate.d]) && candidate;
  }

  /** A fraction that agrees with the number, and with its distance from 1, to more places than a double has. */
  approximation(): Rational {
    const enough = 1n << 64n;
    while (this.polynomial && (this.cell < enough || (1n << BigInt(this.bits)) - this.cell < enough)) this.refine();
    return this.lowerEnd();
  }

  private lowerEnd(): Rational {
    return Q.of(this.cell, 1n << BigInt(this.bits));
  }

  /** For a polynomial that has at most one root in the cell, a simple one. */
  private isRootOf(p: Polynomial): boolean {
    if (!this.polynomial) return scaledValue(p, this.cell, this.bits) === 0n;
    const shared = commonFactor(this.polynomial, p);
    return signOf(scaledValue(shared, this.cell, this.bits)) !== signOf(scaledValue(shared, this.cell + 1n, this.bits));
  }

  /** Tries the part of the cell to which the secant points, and doubles its stride while that holds (after Abbott). */
  private refine(): void {
    const p = this.polynomial!;
    const atLower = scaledValue(p, this.cell, this.bits);
    const atUpper = scaledValue(p, this.cell + 1n, this.bits);
    const tryPart = (places: number, part: bigint): boolean => {
      const cell = (this.cell << BigInt(places)) + part;
      const signs = [cell, cell + 1n].map((end) => signOf(scaledValue(p, end, this.bits + places)));
      if (signs[0] === signs[1]) return false;
      this.cell = signs[1] === 0 ? cell + 1n : cell;
      this.bits += places;
      if (signs.includes(0)) this.polynomial = undefined;
      return true;
    };
    if (tryPart(this.stride, (atLower << BigInt(this.stride)) / (atLower - atUpper))) this.stride *= 2;
    else {
      this.stride = Math.max(2, this.stride / 2);
      if (!tryPart(1, 0n)) tryPart(1, 1n);
    }
  }
}

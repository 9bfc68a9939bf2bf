import { oddPart, primitive, quotient, shiftedByOne, signOf, type Polynomial } from './polynomial.js';
import { Root } from './root.js';

/** The sign of a polynomial all along (0, 1). */
export interface SignChanges {
  /** Just below 1. It is 0 only for the zero polynomial. */
  readonly lastSign: number;
  /** Where the sign changes, in no order. A root at which the polynomial only touches 0 is not among them. */
  readonly roots: readonly Root[];
}

export function signChanges(p: Polynomial): SignChanges {
  if (p.length === 0) return { lastSign: 0, roots: [] };
  let inner: Polynomial = p.slice(p.findIndex((coefficient) => coefficient !== 0n));
  while (valueAtOne(inner) === 0n) inner = quotient(inner, [1n, -1n])!;
  const lastSign = signOf(valueAtOne(inner));
  const bound = rootBound(inner);
  if (bound === 0) return { lastSign, roots: [] };
  return { lastSign, roots: isolate(bound === 1 ? primitive(inner) : oddPart(primitive(inner))) };
}

function valueAtOne(p: Polynomial): bigint {
  return p.reduce((sum, coefficient) => sum + coefficient, 0n);
}

/** Descartes' rule of signs, for (0, 1): at least the number of roots there, and exact if it is 0 or 1. */
function rootBound(p: Polynomial): number {
  const signs = shiftedByOne(p.toReversed()).filter(Boolean).map(signOf);
  return signs.filter((sign, k) => k > 0 && sign !== signs[k - 1]).length;
}

/** Halves cells until each holds one root. For a polynomial with simple roots only, and none at 0 or 1. */
function isolate(p: Polynomial): Root[] {
  const roots: Root[] = [];
  /** `stretched` is p on the cell, stretched to (0, 1). */
  const open = [{ cell: 0n, bits: 0, stretched: p }];
  while (open.length > 0) {
    const { cell, bits, stretched } = open.pop()!;
    const bound = rootBound(stretched);
    if (bound === 1) roots.push(new Root(cell, bits, p));
    if (bound <= 1) continue;
    const lower = stretched.map((coefficient, k) => coefficient << BigInt(p.length - 1 - k));
    const upper = shiftedByOne(lower);
    const middle = 2n * cell + 1n;
    // The end of a cell must be no root, so one that falls there is divided out.
    if (upper[0] === 0n) return [new Root(middle, bits + 1), ...isolate(quotient(p, [-middle, 2n << BigInt(bits)])!)];
    open.push({ cell: middle - 1n, bits: bits + 1, stretched: lower });
    open.push({ cell: middle, bits: bits + 1, stretched: upper });
  }
  return roots;
}

/** Counts the members of families before any is stored: to refuse too many at once, and to allocate only once. */
import { asFault } from '../evaluation/fault.js';
import type { Scope } from '../evaluation/scope.js';
import { RAISE_STATES, RAISE_TRANSITIONS } from '../limits.js';
import { amount } from '../text/wording.js';
import type { Span } from '../validation/diagnostic.js';
import type { Context } from './context.js';
import type { Repetition } from './repetition.js';

/** After so many a declaration is not counted at all. */
const MAX_FAULTS = 1000;

/** Something to count, for the values that the variables have now. */
export interface Countable {
  /** The count depends on no other variables, so a range over any other is a factor. */
  readonly uses: ReadonlySet<Scope>;
  /** May stop once it is past `cap`. */
  count(cap: number): number;
}

export const ONE: Countable = { uses: new Set(), count: () => 1 };

export function sumOf(parts: readonly Countable[]): Countable {
  return {
    uses: new Set(parts.flatMap(({ uses }) => [...uses])),
    count: (cap) => parts.reduce((total, part) => total + part.count(cap - total), 0),
  };
}

/**
 * Counts `inner` for each member. Unless it `sifts`, it asks no `when` that would cost as much as the members
 * themselves, and counts the combinations tried: an upper bound.
 */
export function countEach(context: Context, repetition: Repetition, inner: Countable, sifts: boolean): Countable {
  const { loops, when, whenDepth } = repetition;
  const asks = when && (sifts || (whenDepth === 0 && loops.length > 0));
  if (!asks && loops.length === 0) return inner;
  const routines = [...loops.flatMap(({ ends }) => ends), ...(asks ? [when] : [])];
  const uses = new Set([...inner.uses, ...routines.flatMap(({ variables }) => variables)]);
  const least = sifts ? 0 : 1;
  let faults = 0;
  const countFrom = (depth: number, cap: number): number => {
    const loop = loops.at(depth);
    try {
      if (asks && depth === whenDepth && !repetition.holds()) return 0;
      loop?.enter();
    } catch (thrown) {
      // The expansion meets the fault again, and knows the member. The others may still be too many.
      if (asFault(thrown).code === 'limit' || ++faults > MAX_FAULTS) throw thrown;
      return 0;
    }
    if (!loop) return inner.count(cap);
    if (loop.count === 0) return least;
    if (!uses.has(loop.variable)) {
      loop.step();
      const each = countFrom(depth + 1, cap / loop.count);
      return each === 0 ? 0 : loop.count * each;
    }
    if (least * loop.count > cap) return loop.count;
    let total = 0;
    while (loop.done < loop.count && total <= cap) {
      context.budget.spend(4);
      loop.step();
      total += Math.max(least, countFrom(depth + 1, cap - total));
    }
    return total;
  };
  return { uses, count: (cap) => countFrom(0, cap) };
}

/** One declaration, with all its members. */
export interface Share {
  readonly span: Span;
  /** Whether sifting may give a lower count. */
  readonly hasCondition: boolean;
  count(sifts: boolean, cap: number): number;
}

type Noun = 'states' | 'actions' | 'transitions';

/** At least the number of items that the shares declare together. Refuses the model if they are too many. */
export function roomFor(context: Context, shares: readonly Share[], noun: Noun): number {
  const { maxStates, maxTransitions, maxTries } = context.budget;
  const limit = noun === 'states' ? maxStates : maxTransitions;
  let found = tally(context, shares, () => false, limit);
  if (found.total <= limit) return found.total;
  const conditional = shares.filter(({ hasCondition }) => hasCondition);
  const tries = tally(context, conditional, () => false, maxTries);
  if (tries.total > maxTries) {
    const size = `at least ${amount(tries.total)} ${noun} for \`when\` to sift, and the limit is ${amount(maxTries)}`;
    context.refuse(tries.largest!, `These ranges give ${size}. Narrow the ranges, or ${RAISE_TRANSITIONS}.`);
  }
  if (conditional.length > 0) found = tally(context, shares, ({ hasCondition }) => hasCondition, limit);
  return found.total <= limit ? found.total : refuseSize(context, found.largest!, found.total, noun);
}

export function refuseSize(context: Context, span: Span, count: number, noun: Noun): never {
  const { maxStates, maxTransitions } = context.budget;
  const [limit, raise] = noun === 'states' ? [maxStates, RAISE_STATES] : [maxTransitions, RAISE_TRANSITIONS];
  const size = `at least ${amount(count)} ${noun}, and the limit is ${amount(limit)}`;
  return context.refuse(span, `The model has ${size}. Make it smaller, or ${raise}.`);
}

function tally(
  context: Context,
  shares: readonly Share[],
  sifts: (share: Share) => boolean,
  cap: number,
): { total: number; largest?: Span } {
  let [total, most] = [0, 0];
  let largest: Span | undefined;
  for (const share of shares) {
    try {
      const count = share.count(sifts(share), cap - total);
      if (count > most) [most, largest] = [count, share.span];
      if ((total += count) > cap) break;
    } catch (thrown) {
      if (asFault(thrown).code === 'limit') context.fail(thrown, share.span);
    }
  }
  return { total, largest };
}

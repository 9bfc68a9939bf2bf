import * as Q from '../../solver/arithmetic/rational.js';
import { AVERAGE, BIAS, BLACKWELL, criterionFault, type Criterion } from '../../solver/criterion.js';

/** What "Other criterion…" offers, as written after `solve`. */
export const COMMON_CRITERIA: readonly { readonly text: string; readonly meaning: string }[] = [
  { text: 'average', meaning: 'order -1: the best gain, or long-run reward per step' },
  { text: 'bias', meaning: 'order 0: among those, the most reward along the way' },
  { text: 'order 1', meaning: 'among those, the one that earns it soonest' },
  { text: 'order 2', meaning: 'one order finer still' },
  { text: 'blackwell', meaning: 'every order: best for every discount near enough to 1' },
  { text: 'discounted 0.9', meaning: 'each step counts 0.9 times the one before' },
  { text: 'total', meaning: 'the plain sum of all rewards' },
  { text: 'horizon 10', meaning: 'the sum over 10 stages' },
];

const NAMED = new Map<string, Criterion>([
  ['average', AVERAGE],
  ['bias', BIAS],
  ['blackwell', BLACKWELL],
  ['total', { kind: 'total' }],
]);

function withNumber(kind: string, number: Q.Rational): Criterion | undefined {
  if (kind === 'order') return { kind, order: Q.toNumber(number) };
  if (kind === 'horizon') return { kind, stages: Q.toNumber(number) };
  return kind === 'discounted' ? { kind, discount: number } : undefined;
}

/** Reads `bias`, `order 3` or `discounted 9/10`. For other text it returns a sentence that says what is wrong. */
export function readCriterion(text: string): Criterion | string {
  const [word, ...rest] = text.trim().toLowerCase().replace('−', '-').split(/\s+/);
  const number = Q.parse(rest.join(' '));
  const criterion = rest.length === 0 ? NAMED.get(word) : number && withNumber(word, number);
  if (criterion) return criterionFault(criterion) ?? criterion;
  return `"${text}" is no criterion. Write average, bias, order N, blackwell, discounted B, total or horizon H.`;
}

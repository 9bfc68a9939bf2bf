import * as Q from '../../solver/arithmetic/rational.js';
import { AVERAGE, BIAS, criterionFault, type Criterion } from '../../solver/criterion.js';
import type { SolveClause } from '../program/program.js';
import { replace } from '../fixes/edits.js';
import { bare } from '../validation/report.js';
import type { Checked } from './checked.js';
import type { Context } from './context.js';
import { Fault } from './evaluation/fault.js';
import { Inexact, type Real } from './evaluation/inexact.js';
import * as R from './evaluation/reals.js';

export function evaluateCriteria(context: Context): Checked['solves'] {
  return context.program.solves.flatMap((clause) => {
    const criterion = context.attempt(clause, () => criterionOf(context, clause));
    if (!criterion) return [];
    const message = criterionFault(criterion);
    if (!message) return { span: bare(clause), criterion };
    const isUndiscounted = criterion.kind === 'discounted' && Q.equals(criterion.discount, Q.ONE);
    const others = (isUndiscounted ? ['average', 'blackwell', 'total'] : []).map((kind) => ({
      title: `Change to \`solve ${kind}\``,
      edits: [replace(clause, `solve ${kind}`)],
    }));
    context.report.add('criterion-range', clause.value!, () => ({ message, fixes: () => others }));
    return [];
  });
}

function criterionOf(context: Context, { kind, value }: SolveClause): Criterion {
  if (kind === 'average' || kind === 'bias') return kind === 'bias' ? BIAS : AVERAGE;
  if (kind === 'blackwell' || kind === 'total') return { kind };
  const { machine } = context;
  const number = machine.registers.get(machine.number(context.compile(value!))) as Real;
  const whole = R.asWhole(number);
  // An irrational discount, such as exp(-0.1), counts as the decimal of its double.
  const exact = whole !== undefined ? Q.of(whole) : number instanceof Inexact ? Q.parse(String(number.value))! : number;
  if (kind === 'discounted') return { kind, discount: exact };
  const near = Q.toNumber(exact);
  if (near > Number.MAX_SAFE_INTEGER) {
    const instead = kind === 'order' ? 'Use `blackwell`, which covers every order.' : 'Use `average` or `total`.';
    throw new Fault('criterion-range', `this ${kind} is too large. ${instead}`, value);
  }
  const count = whole === undefined && Number.isInteger(near) ? NaN : near;
  return kind === 'order' ? { kind, order: count } : { kind, stages: count };
}

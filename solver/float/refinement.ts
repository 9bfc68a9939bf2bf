/**
 * Solutions with error bounds. A solve in doubles leaves a residual ρ, which is computed in double-double arithmetic
 * and solved for in turn. What remains bounds the error by (I − βP)⁻¹ |ρ|, state by state, since that matrix has no
 * negative entry. The residual is carried along and not recomputed, so the rounding of a large x never enters it.
 */
import { maxNorm } from '../linear/vectors.js';
import type { Policy } from '../model/model.js';
import { accumulate, boundedZeros, type Bounded } from './bounded.js';
import type { ComponentSolver, Part } from './component-solver.js';
import type { Discount } from './precise-rows.js';
import type { Precision, Workspace } from './workspace.js';

/** The residual that each precision aims at, relative to the right side. */
export const AIM: Readonly<Record<Precision, number>> = { rough: 1e-8, bounds: 1e-12, utmost: 0 };
const MAX_ROUNDS = 12;

export interface Refined {
  readonly x: Bounded;
  /** By component; 0 for the transient part. */
  readonly gain: Bounded;
}

export class Refiner {
  constructor(
    private readonly workspace: Workspace,
    private readonly solver: ComponentSolver,
    private readonly policy: Policy,
    private readonly discount: Discount,
  ) {}

  /** Solves (I − βP) x + gain = b on the part. Elsewhere x is as `given`, which is 0 on the part. */
  solve(part: Part, b: Bounded, given: Bounded | undefined, guess: Float64Array | undefined): Refined {
    const { solver } = this;
    const { precision, zeros } = this.workspace;
    const gain = boundedZeros(solver.structure.count);
    const high = guess ?? given?.high.slice() ?? new Float64Array(zeros.length);
    const aim = AIM[precision] * (maxNorm(b.high) || maxNorm(high));
    if (precision === 'utmost') for (const block of solver.solvers) block.preferEntrywise();
    solver.solve(part, b.high, high, gain.high, aim / 4);
    if (precision === 'rough') return { x: { high, low: zeros, error: zeros }, gain };

    const x = {
      high,
      low: given?.low.slice() ?? new Float64Array(zeros.length),
      error: new Float64Array(zeros.length),
    };
    const residual = boundedZeros(zeros.length);
    let size = this.subtractImage(part, b, residual, x.high, x.low, gain.high, aim);
    for (let round = 0, previous = Infinity; size > 0 && size < previous / 2 && round < MAX_ROUNDS; round++) {
      previous = size;
      const change = new Float64Array(zeros.length);
      const gainChange = new Float64Array(gain.high.length);
      solver.solve(part, residual.high, change, gainChange, aim / 4);
      size = this.subtractImage(part, residual, residual, change, zeros, gainChange, aim);
      addInto(x, change);
      addInto(gain, gainChange);
    }
    this.addBounds(part, residual, given, { x, gain });
    return { x, gain };
  }

  /** to = from − (I − βP) x − gain on the part. Returns the largest entry that is above the aim and its own error. */
  private subtractImage(
    part: Part,
    from: Bounded,
    to: Bounded,
    high: Float64Array,
    low: Float64Array,
    gain: Float64Array,
    aim: number,
  ): number {
    const { sum } = this.workspace;
    const { policy } = this;
    const { factor, leak } = this.discount;
    const { isRecurrent, structure } = this.solver;
    const wanted = part === 'recurrent' ? 1 : 0;
    let largest = 0;
    for (let state = 0; state < policy.length; state++) {
      const component = structure.componentOf[state];
      if (isRecurrent[component] !== wanted) continue;
      sum.reset(from.high[state], from.low[state], from.error[state]);
      if (leak.high === 0) sum.add(-gain[component], 0);
      else sum.addProduct(leak, -high[state], -low[state]);
      sum.addDrift(policy[state], state, factor, high, low);
      sum.store(to, state);
      const size = Math.abs(sum.high);
      if (size > largest && size > aim && size > sum.error) largest = size;
    }
    return largest;
  }

  private addBounds(part: Part, residual: Bounded, given: Bounded | undefined, { x, gain }: Refined): void {
    const limit = residual.error;
    // Doubled, which more than covers the rounding of the solve for the bound itself.
    for (let state = 0; state < limit.length; state++)
      limit[state] = 2 * (limit[state] + Math.abs(residual.high[state]));
    const error = given ? given.error.slice() : residual.low.fill(0);
    const gainError = new Float64Array(gain.high.length);
    this.solver.solve(part, limit, error, gainError, undefined);
    for (let state = 0; state < error.length; state++) x.error[state] += error[state];
    for (let component = 0; component < gainError.length; component++) gain.error[component] += gainError[component];
  }
}

function addInto(to: Bounded, change: Float64Array): void {
  for (let index = 0; index < change.length; index++) if (change[index] !== 0) accumulate(to, index, change[index], 0);
}

/**
 * A policy's discounted value as a rational function of β. With P = M / L for a whole matrix M, and x = β / L,
 *
 *     v = n(x) / D(x),    D = det(I − x M),    (I − x M) n = D r.
 *
 * The last equation gives the coefficients of n one after the other: nₖ = M nₖ₋₁ + Dₖ r. D is positive for β in
 * [0, 1), so the advantage r(i, a) + β Σ p(j | i, a) v(j) − v(i) has the sign of its numerator.
 */
import { overCommonDenominator } from '../../arithmetic/common-denominator.js';
import type { Model, Policy } from '../../model/model.js';
import { exactValues } from '../../model/numbers.js';
import { trimmed, type Polynomial } from './polynomial.js';

const NO_CHOICE = -1;

export class RationalPolicy {
  readonly policy: Policy;
  private readonly weight: bigint[];
  private readonly reward: bigint[];
  /** L⁰, L¹, … */
  private readonly scalePowers: bigint[];
  private readonly determinant: bigint[];

  /** Starts from M = 0, where D = 1, and puts the rows in one by one. */
  constructor(
    private readonly model: Model,
    start: Policy,
    onRow: () => void,
  ) {
    const { numerators, denominator } = overCommonDenominator(exactValues(model.probability.table));
    this.weight = Array.from(model.probability.slot, (slot) => numerators[slot]);
    this.reward = overCommonDenominator(exactValues(model.reward)).numerators;
    this.scalePowers = Array.from({ length: model.stateCount + 1 }, (_, k) => denominator ** BigInt(k));
    this.determinant = this.scalePowers.map((_, k) => (k === 0 ? 1n : 0n));
    this.policy = new Int32Array(model.stateCount).fill(NO_CHOICE);
    start.forEach((choice, state) => {
      onRow();
      this.choose(state, choice);
    });
  }

  /** A new row is a change of rank one, which the matrix determinant lemma carries over to D. */
  choose(state: number, choice: number): void {
    const former = this.policy[state];
    const column = this.numerators(Array.from(this.policy, (_, other) => (other === state ? 1n : 0n)));
    column.forEach((term, k) => (this.determinant[k + 1] += this.rowTimes(former, term) - this.rowTimes(choice, term)));
    this.policy[state] = choice;
  }

  /** For each choice, a polynomial in β that has the sign of its advantage. */
  advantages(): Polynomial[] {
    const { stateCount, choiceStart } = this.model;
    const value = this.numerators(Array.from(this.policy, (choice) => this.reward[choice]));
    const advantages: Polynomial[] = [];
    for (let state = 0; state < stateCount; state++) {
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
        const term = (d: bigint, k: number): bigint =>
          this.reward[choice] * d + (k > 0 ? this.rowTimes(choice, value[k - 1]) : 0n) - (value[k]?.[state] ?? 0n);
        const inX = choice === this.policy[state] ? [] : trimmed(this.determinant.map(term));
        advantages.push(inX.map((coefficient, k) => coefficient * this.scalePowers[inX.length - 1 - k]));
      }
    }
    return advantages;
  }

  /** The vectors n₀, n₁, … of the polynomial n with (I − x M) n = D b. */
  private numerators(b: readonly bigint[]): (readonly bigint[])[] {
    const terms = [b];
    for (let k = 1; k < b.length; k++) {
      terms.push(
        b.map((entry, state) => this.rowTimes(this.policy[state], terms[k - 1]) + this.determinant[k] * entry),
      );
    }
    return terms;
  }

  private rowTimes(choice: number, vector: readonly bigint[]): bigint {
    if (choice === NO_CHOICE) return 0n;
    const { transitionStart, target } = this.model;
    let sum = 0n;
    for (let edge = transitionStart[choice]; edge < transitionStart[choice + 1]; edge++) {
      sum += this.weight[edge] * vector[target[edge]];
    }
    return sum;
  }
}

import type { Arithmetic, Reported, StepKernels } from '../arithmetic/arithmetic.js';
import * as Q from '../arithmetic/rational.js';
import type { Rational } from '../arithmetic/rational.js';
import type { Model, Policy } from '../model/model.js';
import type { ProgressListener } from '../progress.js';
import type { ArithmeticName } from '../solution.js';
import { ExactChain } from './exact-chain.js';
import { findPassingTie } from './lasting-ties.js';
import { ExactRows, zeros } from './rows.js';

export class ExactArithmetic implements Arithmetic<Rational[], Rational[]> {
  readonly name: ArithmeticName = 'exact';
  readonly step: StepKernels<Rational[]>;
  private readonly rows: ExactRows;
  /** A tie that is known to end at some order, under this policy. */
  private passingTie: { policy: Policy; choice: number } | undefined;

  constructor(
    readonly model: Model,
    readonly discount: Rational,
    private readonly onProgress: ProgressListener | undefined,
  ) {
    this.rows = new ExactRows(model);
    this.step = exactStepKernels(this.rows, discount, onProgress);
  }

  chain(policy: Policy): ExactChain {
    return new ExactChain(this.rows, policy, this.discount, this.onProgress);
  }

  add(a: Rational[], sign: 1 | -1, b: Rational[]): Rational[] {
    return a.map((value, state) => (sign > 0 ? Q.add : Q.subtract)(value, b[state]));
  }

  sweepOrder(a: Rational[]): Int32Array {
    const values = a.map(Q.toNumber);
    return Int32Array.from(values.keys()).sort((first, second) => values[second] - values[first] || first - second);
  }

  report(a: Rational[], sign: 1 | -1): Reported {
    return { values: sign > 0 ? a : a.map(Q.negate), relativeError: 0, entrywiseError: 0 };
  }

  sharpen(): boolean {
    return false;
  }

  overlookFaintGains(): boolean {
    return false;
  }

  lastUsefulOrder(policy: Policy, allowed: Uint8Array, order: number): number {
    if (this.passingTie?.policy !== policy || allowed[this.passingTie.choice] === 0) {
      const choice = findPassingTie(this.rows, policy, allowed, this.onProgress);
      this.passingTie = choice === undefined ? undefined : { policy, choice };
    }
    return this.passingTie ? Infinity : order;
  }

  detour(): undefined {
    return undefined;
  }
}

function exactStepKernels(
  rows: ExactRows,
  discount: Rational,
  onProgress: ProgressListener | undefined,
): StepKernels<Rational[]> {
  const { choiceStart } = rows.model;
  return {
    zeros,
    view: (values) => values,
    zeroSet: (values, allowed) =>
      Uint8Array.from(values, (value, choice) => (value.n === 0n && allowed?.[choice] !== 0 ? 1 : 0)),
    lessUnstopped: (gamma, psi, tau) =>
      gamma.map((value, choice) => Q.subtract(value, rows.expectation(choice, psi, tau.stops()))),
    sweep: ({ tau, reward, allowed }, psi) => {
      const set = new Uint8Array(reward.length);
      for (const state of tau.order) {
        let best: Rational | undefined;
        for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
          if (allowed?.[choice] === 0) continue;
          const worth = Q.add(reward[choice], Q.multiply(discount, rows.expectation(choice, psi, tau.stops())));
          const rank = best ? Q.compare(worth, best) : 1;
          if (rank < 0) continue;
          if (rank > 0) set.fill(0, choiceStart[state], choice);
          set[choice] = 1;
          best = worth;
        }
        psi[state] = best!;
      }
      return set;
    },
    untilStop: ({ tau, reward }, policy, psi) =>
      new ExactChain(rows, policy, discount, onProgress, tau.stops())
        .discounted(Array.from(policy, (choice) => reward[choice]))
        .forEach((value, state) => (psi[state] = value)),
  };
}

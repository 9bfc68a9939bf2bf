/**
 * The spectrum with no interval missed. A policy that is optimal just below some β stays so down to the next point
 * at which an advantage changes sign. There, policy iteration on the signs just below that point finds the next.
 */
import * as Q from '../../arithmetic/rational.js';
import type { Rational } from '../../arithmetic/rational.js';
import type { Model, Policy } from '../../model/model.js';
import type { ProgressListener } from '../../progress.js';
import type { Breakpoint, SpectrumInterval } from '../results.js';
import { RationalPolicy } from './rational-policy.js';
import { Root } from './root.js';
import { signChanges, type SignChanges } from './sign-changes.js';

/** The intervals from β = 1 downwards. */
export function* exactIntervals(
  model: Model,
  blackwell: Policy,
  onProgress?: ProgressListener,
): Generator<SpectrumInterval> {
  let upper = new Root(1n, 0);
  let to = exactBreakpoint(Q.ONE);
  const report = (): void =>
    onProgress?.({ message: `discounts below ${Number(to.value.toPrecision(6))}`, fraction: to.gap });
  const current = new RationalPolicy(model, blackwell, report);
  const advantageSigns = (): SignChanges[] =>
    current.advantages().map((advantage) => {
      report();
      return signChanges(advantage);
    });
  let signs = advantageSigns();
  for (;;) {
    const above = current.policy.slice();
    while (improve(model, current, (choice) => signJustBelow(signs[choice], upper) > 0)) signs = advantageSigns();
    // An action that was given up on the way may tie with its successor for every β. That is no change of policy.
    above.forEach((choice, state) => {
      if (choice !== current.policy[state] && signs[choice].lastSign === 0) current.choose(state, choice);
    });
    const lower = highestBelow(signs, upper);
    const from = lower ? breakpointAt(lower) : exactBreakpoint(Q.ZERO);
    yield { from, to, policy: current.policy.slice() };
    if (!lower) return;
    [upper, to] = [lower, from];
  }
}

function improve(model: Model, current: RationalPolicy, isBetter: (choice: number) => boolean): boolean {
  let changed = false;
  for (let state = 0; state < model.stateCount; state++) {
    for (let choice = model.choiceStart[state]; choice < model.choiceStart[state + 1]; choice++) {
      if (!isBetter(choice)) continue;
      current.choose(state, choice);
      changed = true;
      break;
    }
  }
  return changed;
}

function signJustBelow({ lastSign, roots }: SignChanges, point: Root): number {
  return roots.reduce((sign, root) => (root.compare(point) >= 0 ? -sign : sign), lastSign);
}

function highestBelow(signs: readonly SignChanges[], point: Root): Root | undefined {
  let highest: Root | undefined;
  for (const root of signs.flatMap(({ roots }) => roots)) {
    if (root.compare(point) < 0 && (!highest || root.compare(highest) > 0)) highest = root;
  }
  return highest;
}

function breakpointAt(root: Root): Breakpoint {
  const fraction = root.asFraction();
  return fraction ? exactBreakpoint(fraction) : near(root.approximation());
}

export function exactBreakpoint(discount: Rational): Breakpoint {
  return { ...near(discount), exact: discount };
}

function near(discount: Rational): Breakpoint {
  return { value: Q.toNumber(discount), gap: Q.toNumber(Q.subtract(Q.ONE, discount)) };
}

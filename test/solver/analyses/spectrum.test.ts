import { describe, expect, test } from 'vitest';
import { advantageCurves } from '../../../solver/analyses/advantages.js';
import { breakpointText, resolutionText } from '../../../solver/analyses/spectrum-text.js';
import { blackwellThreshold, spectrum } from '../../../solver/analyses/spectrum.js';
import * as Q from '../../../solver/arithmetic/rational.js';
import { modelFromText } from '../../support/text.js';
import { actionsOf, example, randomModels } from './models.js';
import { isDiscountOptimal, NEARLY_ONE } from './reference.js';

/** A state in which to accept a series of payments, worth that polynomial in β, or to decline it. */
const offer = (name, payments) => `
  state ${name} { action decline -> done  action accept reward ${payments[0]} -> ${name}Day(1) }
  state ${name}Day(k in 1..${payments.length - 1}) {
    action pay reward ${name}Pay[k] -> ${name}Day(k + 1) when k < ${payments.length - 1} -> done otherwise
  }
  const ${name}Pay = [${payments}]`;
const DONE = '\nstate done { action rest -> done }';

function outline(text, states = [0]) {
  const model = modelFromText(text);
  return spectrum(model).intervals.map(({ from, policy }) =>
    [from.exact ? Q.format(from.exact) : from.value, ...states.map((state) => actionsOf(model, policy)[state])].join(
      ' ',
    ),
  );
}

describe('the exact spectrum', () => {
  test('of patience.mdp breaks at 1/2 and 9/10', () => {
    const model = example('patience');
    const { arithmetic, intervals } = spectrum(model);
    expect(arithmetic).toBe('exact');
    expect(
      intervals.map(({ from, to, policy }) => [breakpointText(from), breakpointText(to), actionsOf(model, policy)[0]]),
    ).toEqual([
      ['0', '1/2', 'cash'],
      ['1/2', '9/10', 'invest'],
      ['9/10', '1', 'research'],
    ]);
    expect(blackwellThreshold(model)).toEqual({ value: 0.9, gap: 0.1, exact: Q.of(9, 10) });
  });

  test('agrees with exact discounted solves inside each interval and on both sides of each breakpoint', () => {
    const models = [
      ...randomModels(150, { seed: 3, states: 6 }),
      ...randomModels(100, { seed: 4, states: 7, rewards: 40 }),
    ];
    const seen = { rational: 0, irrational: 0 };
    const nudge = Q.of(1n, 10n ** 12n);
    for (const { text, model } of models) {
      const { intervals } = spectrum(model, { arithmetic: 'exact' });
      expect([intervals[0].from.value, intervals.at(-1).to.value]).toEqual([0, 1]);
      expect(isDiscountOptimal(model, intervals.at(-1).policy, NEARLY_ONE), text).toBe(true);
      intervals.forEach(({ from, to, policy }, k) => {
        const [low, high] = [Q.add(Q.fromDouble(from.value), nudge), Q.subtract(Q.fromDouble(to.value), nudge)];
        const inside = [1, 2, 3].map((part) =>
          Q.of(Math.round(1e6 * (from.value + ((to.value - from.value) * part) / 4)), 1e6),
        );
        for (const discount of [low, ...inside, high])
          expect(isDiscountOptimal(model, policy, discount), text).toBe(true);
        if (k === 0) return;
        const before = intervals[k - 1];
        expect(before.to).toEqual(from);
        // Each change is needed: with the old action put back, the policy is not optimal.
        const changed = [...policy.keys()].filter((state) => policy[state] !== before.policy[state]);
        expect(changed.length).toBeGreaterThan(0);
        for (const state of changed) {
          expect(isDiscountOptimal(model, policy.with(state, before.policy[state]), low), text).toBe(false);
        }
        seen[from.exact ? 'rational' : 'irrational']++;
        if (from.exact)
          expect(
            [policy, before.policy].every((f) => isDiscountOptimal(model, f, from.exact)),
            text,
          ).toBe(true);
      });
    }
    expect(Math.min(seen.rational, seen.irrational)).toBeGreaterThan(30);
  });

  test('finds an interval of width 1e-30', () => {
    const [a, b] = ['(1/3)', '(1/3 + 1e-30)'];
    expect(outline(offer('s', [`-${a} * ${b}`, `${a} + ${b}`, -1]) + DONE)).toEqual([
      '0 decline',
      '1/3 accept',
      `${10n ** 30n + 3n}/${3n * 10n ** 30n} decline`,
    ]);
  });

  test('makes no interval of an action that only touches the best, but does of a triple root', () => {
    expect(outline(offer('s', [-1, 6, -9]) + DONE)).toEqual(['0 decline']);
    expect(outline(offer('s', [-1, 0, 4, 0, -4]) + DONE)).toEqual(['0 decline']);
    expect(outline(offer('s', [-1, 9, -27, 27]) + DONE)).toEqual(['0 decline', '1/3 accept']);
  });

  test('makes no interval of a tie at 0, at 1 or for every discount', () => {
    expect(outline(offer('s', [0, 1]) + DONE)).toEqual(['0 accept']);
    expect(outline(offer('s', [1, -2, 1]) + DONE)).toEqual(['0 accept']);
    expect(outline(offer('s', [0, 0]) + DONE)).toHaveLength(1);
  });

  test('has one breakpoint where several states change at the same irrational discount', () => {
    // 2β² − 1, and its product with β + 3.
    const text = offer('s', [-1, 0, 2]) + offer('t', [-3, -1, 6, 2]) + DONE;
    expect(outline(text, [0, 3])).toEqual(['0 decline decline', `${Math.SQRT1_2} accept accept`]);
  });

  test('keeps the digits of a threshold that rounds to 1', () => {
    const threshold = blackwellThreshold(modelFromText(offer('s', ['-(1 - 4e-40)', 0, 1]) + DONE));
    expect(breakpointText(threshold)).toBe('≈ 1 − 2e-40');
  });
});

describe('the spectrum in floating point', () => {
  test('has the exact breakpoints within their uncertainty', () => {
    for (const { text, model } of randomModels(8, { seed: 5, states: 8, rewards: 40 })) {
      const [exact, float] = ['exact', 'float'].map((arithmetic) => spectrum(model, { arithmetic }).intervals);
      expect(float.length, text).toBe(exact.length);
      float.slice(1).forEach(({ from }, k) => {
        expect(Math.abs(from.value - exact[k + 1].from.value), text).toBeLessThanOrEqual(from.uncertainty);
        expect(from.uncertainty).toBeLessThan(1e-8);
      });
    }
  });

  test('parts the many close breakpoints of a queue, with a few solves for each', () => {
    const model = example('service-rate', { N: '35' });
    const steps = new Set();
    const onProgress = ({ message, fraction }) => message.startsWith('discount') && steps.add(fraction);
    const float = spectrum(model, { arithmetic: 'float', onProgress }).intervals;
    const exact = spectrum(model, { arithmetic: 'exact' }).intervals;
    expect(exact.length).toBeGreaterThan(15);
    expect(float.map(({ policy }) => policy)).toEqual(exact.map(({ policy }) => policy));
    float.slice(1).forEach(({ from }, k) => {
      expect(Math.abs(from.value - exact[k + 1].from.value)).toBeLessThanOrEqual(from.uncertainty);
      expect(from.uncertainty).toBeLessThan(1e-8 * from.gap);
    });
    // Beside the grid's 1,000 solves. Halving alone takes about 25 for each.
    expect(steps.size - 1000).toBeLessThan(12 * exact.length);
  });

  test('has every breakpoint within the uncertainty of one that it shows, where they are too many to part', () => {
    // Waiting is better in state k from β = k / 4001 on.
    const model = modelFromText(`
      state s(k in 1..4000) { action now reward k -> done  action later -> wait }
      state wait { action collect reward 4001 -> done }${DONE}`);
    const { intervals } = spectrum(model);
    expect(intervals.length).toBeLessThan(4000);
    intervals.slice(1).forEach(({ from, policy }, k) => {
      const changed = [...policy.keys()].filter((state) => policy[state] !== intervals[k].policy[state]);
      const distances = changed.map((state) => Math.abs((state + 1) / 4001 - from.value));
      expect(Math.max(...distances)).toBeLessThanOrEqual(from.uncertainty);
    });
  });

  test('is the only one of a model with inexact numbers', () => {
    const model = modelFromText(offer('s', [-1, 'sqrt(3)']) + DONE);
    expect(blackwellThreshold(model).value).toBeCloseTo(1 / Math.sqrt(3), 8);
    expect(() => spectrum(model, { arithmetic: 'exact' })).toThrow(/no exact answer/);
  });

  test('is the default for a large model, with progress and a stated resolution', () => {
    const model = modelFromText(`
      state s(k in 1..300) { action now reward 1 -> done  action later -> wait(mod(k, 2)) }
      state wait(k in 0..1) { action collect reward [2, 1.25][k] -> done }${DONE}`);
    const fractions = [];
    const result = spectrum(model, { onProgress: ({ fraction }) => fractions.push(fraction ?? 0) });
    expect(result.intervals.map(({ from }) => breakpointText(from))).toEqual(['0', '≈ 0.5', '≈ 0.8']);
    expect(blackwellThreshold(model)).toEqual(result.blackwellThreshold);
    expect(resolutionText(result)).toMatch(/narrower than \d+% of 1 − β/);
    expect(Math.max(...fractions)).toBeGreaterThan(0.1);
    expect(Math.max(...fractions)).toBeLessThanOrEqual(1);
  });

  test('owns up to a threshold that lies above all its samples', () => {
    const model = modelFromText(offer('s', ['-(1 - 1e-11)', 1]) + DONE);
    const { gap, uncertainty } = blackwellThreshold(model, { arithmetic: 'float' });
    expect(Math.abs(gap - 1e-11)).toBeLessThanOrEqual(uncertainty);
  });
});

test("a state's advantages are each action's worth less the best", () => {
  const model = example('patience');
  const { discounts, curves } = advantageCurves(model, spectrum(model), 0);
  expect(discounts).toEqual(expect.arrayContaining([0, 0.5, 0.9]));
  discounts.forEach((discount, k) => {
    const worth = [1, 2 * discount, (20 / 9) * discount ** 2];
    curves.forEach(({ choice, advantages }) =>
      expect(advantages[k]).toBeCloseTo(worth[choice] - Math.max(...worth), 9),
    );
  });
});

import { describe, expect, test } from 'vitest';
import { simulate } from '../../../solver/analyses/simulate.js';
import { studentQuantile } from '../../../solver/analyses/simulate/confidence.js';
import * as Q from '../../../solver/arithmetic/rational.js';
import { AVERAGE } from '../../../solver/criterion.js';
import { solve } from '../../../solver/solve.js';
import { modelFromText } from '../../support/text.js';
import { example } from './models.js';
import { range } from './reference.js';

const run = (model, criterion, options) => simulate(model, criterion, solve(model, criterion), options);

describe('simulation', () => {
  const cycle = 0.81 ** 3;
  test.each([
    ['taxicab', AVERAGE, 1588 / 119, 200],
    ['machine-replacement', AVERAGE, 60 / 13, 600],
    [
      'forest',
      { kind: 'discounted', discount: Q.of(9, 10) },
      (10 * cycle) / (1 - 0.09 * (1 + 0.81 + 0.81 ** 2) - 0.9 * cycle),
    ],
    ['gambler', { kind: 'total' }, 4 / 25, 20, 100],
    ['dice', { kind: 'horizon', stages: 4 }, 14 / 3, undefined, 50],
  ])('of %s holds the true figure in about 95 of 100 intervals', (name, criterion, truth, steps, runs = 8) => {
    const model = example(name);
    const solution = solve(model, criterion);
    const simulations = range(400).map((seed) => simulate(model, criterion, solution, { seed, steps, runs }));
    const hits = simulations.filter(({ low, high }) => low <= truth && truth <= high).length;
    // Three standard deviations around 380.
    expect(hits).toBeGreaterThanOrEqual(367);
    expect(hits).toBeLessThanOrEqual(393);
    expect(simulations[0].expected).toBeCloseTo(truth, 5);
  });

  test('repeats with its seed, and differs with another', () => {
    const [first, again, other] = [5, 5, 2 ** 32 + 5].map((seed) =>
      run(example('taxicab'), AVERAGE, { seed, steps: 100, runs: 5 }),
    );
    expect(again).toEqual(first);
    expect(other.results).not.toEqual(first.results);
    expect(first.path.at(-1)).toEqual({ step: 100, mean: first.mean, low: first.low, high: first.high });
  });

  test("uses Student's quantiles, as tabulated", () => {
    expect([1, 2, 5, 30, 1e6].map((degrees) => studentQuantile(degrees).toFixed(2))).toEqual([
      '12.71',
      '4.30',
      '2.57',
      '2.04',
      '1.96',
    ]);
  });

  test('says why an interval misses', () => {
    const sizes = { steps: 100, runs: 10 };
    const slow = modelFromText(
      'state up { action run reward 1 -> down : 1e-9 -> up otherwise } state down { action idle -> down }',
    );
    expect(run(slow, AVERAGE, sizes).remark).toMatch(/100 steps are too short: their true mean is 1\./);
    const lottery = modelFromText(
      'state s { action play -> won : 1e-9 -> s otherwise } state won { action cash reward 1e9 -> s }',
    );
    expect(run(lottery, AVERAGE, sizes).remark).toMatch(/something rare/);
    expect(run(example('taxicab'), { kind: 'total' }, sizes).remark).toMatch(/infinite/);
  });

  test('knows the true mean also in a large model, of which a run reaches little', () => {
    const walk = modelFromText(
      `state s(n in 0..99999) { action go reward n -> s(min(n + 1, 99999)) : 1/2 -> s(n) otherwise }`,
    );
    // Steps 101 to 1,100 count, and before step t the walk is at (t − 1) / 2 on average.
    expect(run(walk, AVERAGE, { steps: 1000, runs: 2 }).expected).toBeCloseTo((100 + 1099) / 4, 8);
  });

  test('ends a run for a total once the process has ended', () => {
    const { results } = run(example('gambler'), { kind: 'total' }, { steps: 1e12, runs: 50 });
    expect(Math.max(...results)).toBeGreaterThan(0);
  });

  test.each([
    [AVERAGE, { runs: 1 }, /number of runs/],
    [AVERAGE, { steps: 0.5 }, /number of steps/],
    [AVERAGE, { seed: NaN }, /seed/],
    [{ kind: 'horizon', stages: 3 }, { steps: 4 }, /horizon of 3/],
  ])('refuses %o with %o', (criterion, options, message) => {
    expect(() => run(example('taxicab'), criterion, options)).toThrow(message);
  });
});

import { describe, expect, it } from 'vitest';
import { changeTexts, inspect, readCase, readExample } from './inspect.js';

describe('a constant over a range', () => {
  const text = `const PAY = 1 const P = 1/2
    state s { action safe reward 5/2 -> s  action risky -> s : P reward 2 * PAY -> s otherwise }`;
  const ask = inspect(text);

  it('gives the value, and the points at which the policy changes', () => {
    const { points, quantity } = ask('sweep', { constant: 'PAY', from: '1', to: '4', step: '1' });
    expect(quantity).toBe('Gain from s');
    expect(points.map(({ value }) => value)).toEqual([2.5, 2.5, 3, 4]);
    expect(points.map(({ changes }) => changeTexts(changes))).toEqual([[], [], ['s: safe → risky'], []]);
  });

  it('goes on past a value at which the model is faulty', () => {
    const { points } = ask('sweep', { constant: 'P', from: '−1/2', to: '1', step: '1/2' });
    expect(points.map(({ isSolved }) => isSolved)).toEqual([false, true, true, true]);
    expect(points[0].outcome).toMatch(/probability/i);
  });

  it("keeps to the editor's limits", () => {
    const growing = inspect('const N = 1 state s(n in 1..N) { action a -> s(1) }', undefined, { maxStates: 2 });
    const { points } = growing('sweep', { constant: 'N', from: '2', to: '3', step: '1' });
    expect(points.map(({ outcome }) => outcome)).toEqual(['0', expect.stringContaining('the limit is 2')]);
  });

  it('varies a discount that is a constant', () => {
    const patience = inspect(
      readCase('patience').replace('solve discounted 0.75', 'const B = 0.75 solve discounted B'),
    );
    const { points } = patience('sweep', { constant: 'B', from: '0.4', to: '0.8', step: '0.2' });
    expect(points.map(({ value }) => value)).toEqual([1, 1.2, 1.6]);
  });

  it('names the field that holds no number', () => {
    expect(() => ask('sweep', { constant: 'P', from: '0', to: '1', step: '0,1' })).toThrow(/"step".*"0,1"/);
  });
});

describe('a simulation', () => {
  const taxicab = inspect(readCase('taxicab'));
  const sizes = { runs: '40', steps: '2000' };

  it('sets seeded runs beside the computed gain', () => {
    const { estimate, computed, path } = taxicab('simulate', sizes);
    expect(computed.value).toBeCloseTo(1588 / 119, 12);
    expect(Number(estimate.mean)).toBeCloseTo(1588 / 119, 0);
    expect(path.at(-1)!.step).toBe(2000);
    expect(taxicab('simulate', sizes).estimate).toEqual(estimate);
    expect(taxicab('simulate', { ...sizes, seed: '2' }).estimate).not.toEqual(estimate);
  });

  it("runs a policy of one's own", () => {
    const own = { picks: ['A', 'B', 'C'].map((state) => [state, 'cruise'] as const) };
    const { estimate, computed } = taxicab('simulate', { ...sizes, own });
    expect(computed.value).toBe(9.2);
    expect(Number(estimate.mean)).toBeCloseTo(9.2, 0);
  });

  it('changes its policy from stage to stage of a horizon', () => {
    expect(Math.abs(Number(inspect(readExample('dice'))('simulate', {}).estimate.mean) - 14 / 3)).toBeLessThan(0.06);
  });
});

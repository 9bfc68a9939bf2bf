import { describe, expect, it } from 'vitest';
import { changeTexts, inspect, readCase, WHOLE_TABLE } from './inspect.js';

describe('the discount view', () => {
  const text = readCase('patience');
  const ask = inspect(text);
  const { intervals, accuracy } = ask('spectrum', {});

  it('gives each interval with what changes in it', () => {
    expect(intervals.map(({ from, changes }) => [from.text, ...changeTexts(changes.first)])).toEqual([
      ['0', 'start: cash'],
      ['1/2', 'start: cash → invest'],
      ['9/10', 'start: invest → research'],
    ]);
    expect(accuracy).toMatch(/^Exact/);
  });

  it("offers a criterion that gives each interval's policy", () => {
    const actions = intervals.map(
      ({ criterion }) => inspect(text, criterion)('policyRows', WHOLE_TABLE).rows[0].action,
    );
    expect(actions).toEqual(['cash', 'invest', 'research']);
  });

  it('draws the advantages as the closed forms have them', () => {
    const { gaps, curves, best } = ask('advantages', { state: 0 });
    expect(best).toEqual(['cash', 'invest', 'research']);
    expect(gaps.length).toBeGreaterThan(50);
    gaps.forEach((gap, point) => {
      const worth = [1, 2 * (1 - gap), (20 / 9) * (1 - gap) ** 2];
      worth.forEach((value, action) =>
        expect(curves[action].advantages[point]).toBeCloseTo(value - Math.max(...worth), 9),
      );
    });
  });

  it('keeps the actions that are the best somewhere, among too many to draw', () => {
    const many = inspect(text.replace('action cash', 'action waste(k in 1..20) cost k -> done action cash'));
    const { curves, hiddenCurves } = many('advantages', { state: 0 });
    expect(curves.map(({ action }) => action)).toEqual(expect.arrayContaining(['cash', 'invest', 'research']));
    expect(curves.length + hiddenCurves).toBe(23);
  });

  it('states its resolution in floating point', () => {
    expect(inspect(text.replace('20/9', 'sqrt(5)'))('spectrum', {}).accuracy).toMatch(/^Floating point.*narrower/);
  });
});

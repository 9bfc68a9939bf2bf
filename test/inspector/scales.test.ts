import { describe, expect, it } from 'vitest';
import { ScrollRange } from '../../src/inspector/parts/scroll-range.js';
import { BandScale } from '../../src/inspector/policy/band-scale.js';
import { suggestedRange } from '../../src/inspector/what-if/suggested-range.js';

const scaleOf = (counts: number[], start: number, end: number) =>
  new BandScale({ name: 'n', bands: counts.map((count) => ({ from: '', to: '', count })) }, start, end);

describe('the bands of an axis', () => {
  it('keep their proportions where each can be seen', () => {
    expect(scaleOf([1, 3, 6], 100, 600).edges).toEqual([100, 150, 300, 600]);
  });

  it('show a threshold at 3 among 10,000 states', () => {
    const scale = scaleOf([3, 12, 9982, 4], 0, 500);
    expect([0, 1, 2, 3].map((band) => scale.isShortened(band))).toEqual([false, false, true, false]);
    expect(scale.size(0)).toBeGreaterThan(20);
    expect(scale.size(1)).toBeCloseTo(4 * scale.size(0));
    expect(scale.edges.at(-1)).toBeCloseTo(500);
  });

  it('are not broken where none dominates and each can be seen', () => {
    const scale = scaleOf([1, 1, 2, 40, 50, 50, 50, 2, 2, 1, 1], 0, 600);
    expect(scale.axis.bands.filter((_, band) => scale.isShortened(band))).toEqual([]);
  });

  it('lead from a pixel back to its member, also upwards', () => {
    const scale = scaleOf([3, 12, 9982], 400, 0);
    for (const point of [
      { band: 0, member: 0 },
      { band: 1, member: 11 },
      { band: 2, member: 5000 },
    ]) {
      expect(scale.pointAt(scale.pixelOf(point))).toEqual(point);
    }
    expect(scale.pointAt(401)).toBeUndefined();
  });
});

describe('the scroll bar of a table', () => {
  it('is not scaled for a short one', () => {
    expect(new ScrollRange(2600, 600).offsetAt(123)).toBe(123);
  });

  it('reaches both ends of ten million rows, within the height that a browser allows', () => {
    const range = new ScrollRange(26e7, 600);
    expect(range.scrollable).toBeLessThan(17e6);
    expect([range.offsetAt(0), range.offsetAt(range.scrollable - 0.5)]).toEqual([0, 26e7 - 600]);
  });
});

describe('the range that is suggested for a constant', () => {
  it.each([0, 1, 3, 40, 10_000, -7, 0.1, 0.5, 0.999, 1e-9, 2.75, -0.25])('goes around %d', (value) => {
    const { from, to, step } = suggestedRange('C', value, 20);
    const [low, high, stride] = [from, to, step].map(Number);
    expect(low).toBeLessThanOrEqual(value);
    expect(high + stride).toBeGreaterThan(value);
    expect((high - low) / stride).toBeGreaterThanOrEqual(2);
    expect([low, high, stride].every(Number.isInteger)).toBe(Number.isInteger(value));
    expect(low > 0 && high < 1).toBe(value > 0 && value < 1);
  });
});

import { scaleLinear } from 'd3-scale';
import type { SweepRequest } from '../../../language-server/inspector/protocol.js';

/** Round values from about half to one and a half times the constant. A whole number stays whole, a probability below 1. */
export function suggestedRange(constant: string, value: number, points: number): SweepRequest {
  const isWhole = Number.isInteger(value);
  const reach = Math.max(Math.abs(value) / 2, isWhole ? 2 : 0);
  const low = value >= 0 ? Math.max(value - reach, isWhole ? Math.min(value, 1) : 0) : value - reach;
  const high = value > 0 && value < 1 ? Math.min(value + reach, (1 + value) / 2) : value + reach;
  const ticks = scaleLinear([low, high], [0, 1]).ticks(isWhole ? Math.min(points, Math.floor(high - low)) : points);
  const [from, to, step] = [ticks[0], ticks.at(-1)!, ticks[1] - ticks[0]].map(
    (number) => `${Number(number.toPrecision(10))}`,
  );
  return { constant, from, to, step };
}

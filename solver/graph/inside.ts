import type { ReversedChoices } from './reversed.js';

/**
 * The largest set of states that the usable choices can stay inside for ever: a greatest fixed point, in linear time.
 * Clears each choice in `usable` that can lead outside it, and returns how many each state has left.
 */
export function keepInside({ start, target: arrivals, owner }: ReversedChoices, usable: Uint8Array): Int32Array {
  const counts = new Int32Array(start.length - 1);
  for (let choice = 0; choice < usable.length; choice++) counts[owner[choice]] += usable[choice];
  const outside = new Int32Array(counts.length);
  let end = 0;
  for (let state = 0; state < counts.length; state++) if (counts[state] === 0) outside[end++] = state;
  for (let head = 0; head < end; head++) {
    for (let edge = start[outside[head]]; edge < start[outside[head] + 1]; edge++) {
      const choice = arrivals[edge];
      if (usable[choice] === 0) continue;
      usable[choice] = 0;
      if (--counts[owner[choice]] === 0) outside[end++] = owner[choice];
    }
  }
  return counts;
}

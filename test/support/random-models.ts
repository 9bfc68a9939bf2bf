import type { ActionSpec } from './models.js';

/** A seeded source of whole numbers from 0 up to, but without, the argument. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return (below: number) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * below);
  };
}
export type Random = ReturnType<typeof seeded>;

/** Whole weights by target, as probabilities. */
export function rowOf(weights: [target: number, weight: number][]): ActionSpec['to'] {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  const merged = new Map<number, number>();
  for (const [target, weight] of weights) merged.set(target, (merged.get(target) ?? 0) + weight);
  return Object.fromEntries([...merged].map(([target, weight]) => [target, `${weight}/${total}`]));
}

/** Few rewards, short rows and a drift towards later states: rich in ties, periods and separate chains. */
export function tieRidden(random: Random, size: number, maxActions = 3): ActionSpec[][] {
  const isForward = random(2) === 0;
  const rewards = [
    [0, 0, 1],
    [-1, 0, 1],
    [0, 0, 0, 1, 2],
    [0, 0.1, 0.2, 0.3],
  ][random(4)];
  const next = (state: number) => (isForward && random(6) > 0 ? Math.min(size - 1, state + random(3)) : random(size));
  return Array.from({ length: size }, (_, state) =>
    Array.from({ length: 1 + random(maxActions) }, () => ({
      reward: rewards[random(rewards.length)],
      to: rowOf(Array.from({ length: [1, 1, 1, 2, 2, 3][random(6)] }, () => [next(state), 1 + random(2)])),
    })),
  );
}

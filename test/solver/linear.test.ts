/** Each linear solver of floating point against exact arithmetic, which shares none of their code. */
import { describe, expect, test } from 'vitest';
import * as Q from '../../solver/arithmetic/rational.js';
import { toNumber } from '../../solver/arithmetic/scalar.js';
import { AVERAGE, BLACKWELL, type Criterion } from '../../solver/criterion.js';
import { solveStrictly } from '../support/answers.js';
import { modelOf, type ActionSpec } from '../support/models.js';
import { rowOf, seeded, tieRidden, type Random } from '../support/random-models.js';

function randomModel(random: Random, size: number, next: (state: number) => number): ActionSpec[][] {
  return Array.from({ length: size }, (_, state) =>
    Array.from({ length: 1 + random(3) }, () => ({
      reward: random(20) - 10,
      to: rowOf(Array.from({ length: 2 + random(3) }, () => [next(state), 1 + random(3)])),
    })),
  );
}

const SHAPES: Record<string, (random: Random) => ActionSpec[][]> = {
  scattered: (random) => randomModel(random, 200, () => random(200)),
  banded: (random) => randomModel(random, 300, (state) => Math.max(0, Math.min(299, state + random(7) - 3))),
  torus: (random) => randomModel(random, 256, (state) => (state + [1, 255, 16, 240][random(4)]) % 256),
  'several classes': (random) =>
    randomModel(random, 240, (state) => (state < 180 ? 60 * Math.floor(state / 60) + random(60) : random(240))),
  'full of ties': (random) => tieRidden(random, 200),
};
const CRITERIA: Criterion[] = [AVERAGE, BLACKWELL, { kind: 'discounted', discount: Q.parse('0.999')! }];
const SEEDS = Number(process.env.MDP_SEEDS ?? 3);

describe.each(Object.keys(SHAPES))('on random models, %s', (shape) => {
  test.each(Array.from({ length: SEEDS }, (_, seed) => seed))('seed %i has the exact actions', (seed) => {
    const model = modelOf(SHAPES[shape](seeded(seed)));
    const criterion = CRITERIA[seed % CRITERIA.length];
    const exact = solveStrictly(model, criterion, { arithmetic: 'exact' });
    const truth = Array.from(exact.value ?? exact.coefficients![0], toNumber);
    const scale = Math.max(...truth.map(Math.abs));
    for (const linearMethod of [undefined, 'dense', 'direct', 'krylov'] as const) {
      const float = solveStrictly(model, criterion, { arithmetic: 'float', linearMethod });
      const values = (float.value ?? float.coefficients![0]) as Float64Array;
      const error = Math.max(...truth.map((value, state) => Math.abs(value - values[state])));
      expect(float.verdict, linearMethod).toEqual(exact.verdict);
      expect(float.lossOrder, linearMethod).toEqual(exact.lossOrder);
      expect(error, linearMethod).toBeLessThanOrEqual(float.errorBound! + Number.EPSILON * scale);
      expect(float.errorBound, linearMethod).toBeLessThanOrEqual(1e-9 * Math.max(scale, 1));
    }
  });
});

import { expect, test } from 'vitest';
import { compareStopping } from '../../../solver/analyses/compare-stopping.js';
import { BIAS } from '../../../solver/criterion.js';
import { modelFromText } from '../../support/text.js';
import { example, exampleText } from './models.js';

const ticking = () => {
  let time = 0;
  return () => (time += 5);
};

test("Howard's rule needs an iteration for each step to the grid's exit, and Gauss-Seidel's one for all", () => {
  const { runs, best } = compareStopping(example('grid'), BIAS, ticking());
  expect(runs.map(({ rule, iterations, milliseconds }) => [rule, iterations, milliseconds])).toEqual([
    ['model', 2, 5],
    ['howard', 11, 5],
    ['gauss-seidel', 2, 5],
  ]);
  expect(best).toBe('model');
});

test("a better set than the model's is named", () => {
  const model = modelFromText(exampleText('grid').replace('(i, j) when j >= i', '(*, *)'));
  expect(compareStopping(model, BIAS, ticking()).best).toBe('gauss-seidel');
});

test('a model without a set is run with the automatic one, and a horizon has none to compare', () => {
  expect(compareStopping(example('inventory'), BIAS, ticking()).runs[0].rule).toBe('auto');
  expect(() => compareStopping(example('dice'), { kind: 'horizon', stages: 4 }, ticking())).toThrow(/no stopping set/);
});

import { describe, expect, test } from 'vitest';
import { toJson, toNumber } from '../../solver/arithmetic/scalar.js';
import { BLACKWELL } from '../../solver/criterion.js';
import { actionName, stateName } from '../../solver/model/model.js';
import { NO_LOSS, Verdict } from '../../solver/solution.js';
import { actionsWith, ARITHMETICS, expectClose, expectVector, solveStrictly } from '../support/answers.js';
import { Fraction } from '../support/policy-search.js';
import { modelFromText, projectText } from '../support/text.js';

interface Expected {
  name: string;
  coefficients: string[];
  losses: Record<string, { order: number; by: string }>;
  optimal: Record<number, string[]>;
  alsoOptimal: Record<number, string[]>;
}
const cases: Record<string, Expected[]> = JSON.parse(projectText('test/cases/expected.json'));

describe.each(Object.entries(cases))('%s', (file, states) => {
  const model = modelFromText(projectText(`test/cases/${file}`));
  const named = (actions: number[][]) =>
    actions.map((positions, state) => positions.map((index) => actionName(model, model.choiceStart[state] + index)));

  test('has its states in order', () => {
    expect(Array.from({ length: model.stateCount }, (_, state) => stateName(model, state))).toEqual(
      states.map(({ name }) => name),
    );
  });

  describe.each(ARITHMETICS)('%s', (arithmetic) => {
    test.each([-1, 0, 1, 2])('order %i has its actions and losses', (order) => {
      for (const stop of [undefined, 'howard', 'gauss-seidel', 'auto'] as const) {
        const solution = solveStrictly(model, { kind: 'order', order }, { arithmetic, stop });
        expect(named(actionsWith(model, solution, Verdict.Optimal))).toEqual(states.map((s) => s.optimal[order]));
        expect(named(actionsWith(model, solution, Verdict.AlsoOptimal))).toEqual(
          states.map((s) => s.alsoOptimal[order]),
        );
        states.forEach(({ losses }, state) => {
          for (let choice = model.choiceStart[state]; choice < model.choiceStart[state + 1]; choice++) {
            const loss = losses[actionName(model, choice)];
            const isSeen = loss !== undefined && loss.order <= order + 1;
            expect(solution.lossOrder[choice]).toBe(isSeen ? loss.order : NO_LOSS);
            if (!isSeen) continue;
            if (arithmetic === 'exact') expect(toJson(solution.loss[choice])).toBe(loss.by);
            else expectClose(toNumber(solution.loss[choice]), Fraction.of(loss.by).toNumber());
          }
        });
      }
    });

    test('Blackwell has its coefficients', () => {
      const { coefficients } = solveStrictly(model, BLACKWELL, { arithmetic, terms: 5 });
      expect(coefficients).toHaveLength(5);
      coefficients!.forEach((vector, term) =>
        expectVector(
          vector,
          states.map((state) => Fraction.of(state.coefficients[term])),
          `term ${term}`,
        ),
      );
    });
  });
});

/** Iterations and time under Howard's, Gauss-Seidel's and the automatic stopping time. */
import { checkAnswer, CRITERIA, MODELS, printTable } from './solver/models.js';
import { solveBest } from './solver/runs.js';

const RULES = ['howard', 'gauss-seidel', 'auto'];

export async function run(): Promise<void> {
  const rows = Object.keys(MODELS).flatMap((model) =>
    CRITERIA.map(({ name, flags }, index) => {
      const runs = RULES.map((rule) => checkAnswer(model, index, solveBest(model, [...flags, '--stop', rule])));
      const cells = runs.map(({ iterations, solve }) => `${iterations} in ${solve.toFixed(3)} s`);
      return [model, name, ...cells, (runs[2].solve / runs[0].solve).toFixed(2)];
    }),
  );
  printTable(['model', 'criterion', ...RULES, 'auto over howard'], rows);
}

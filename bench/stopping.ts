/** Iterations and time under Howard's, Gauss-Seidel's and the automatic stopping time. */
import { checkAnswer, CRITERIA, MODELS } from './solver/models.js';
import { solveOnce, type Run } from './solver/runs.js';
import { printTable } from './support/print.js';

const RULES = ['howard', 'gauss-seidel', 'auto'];
/** The rules take turns, so that a busy moment of the machine hits all of them. */
const ROUNDS = 5;

export async function run(): Promise<void> {
  const rows = Object.keys(MODELS).flatMap((model) =>
    CRITERIA.map(({ name, flags }, index) => {
      const round = (): Run[] =>
        RULES.map((rule) => checkAnswer(model, index, solveOnce(model, [...flags, '--stop', rule])));
      const rounds = Array.from({ length: ROUNDS }, round);
      const runs = RULES.map((_, rule) => rounds.map((all) => all[rule]).sort((a, b) => a.solve - b.solve)[0]);
      const cells = runs.map(({ iterations, solve }) => `${iterations} in ${solve.toFixed(3)} s`);
      return [model, name, ...cells, (runs[2].solve / runs[0].solve).toFixed(2)];
    }),
  );
  printTable(['model', 'criterion', ...RULES, 'auto over howard'], rows);
}

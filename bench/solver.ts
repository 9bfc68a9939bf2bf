/** The five models beside the SciPy baseline, and how time and memory grow with the model. */
import { baseline, findPython, solveBest, wholeCommand, type Run } from './solver/runs.js';
import { checkAnswer, CRITERIA, MODELS } from './solver/models.js';
import { printTable, verdict } from './support/print.js';

export async function run(): Promise<void> {
  const python = findPython();
  const rows = Object.keys(MODELS).map((model) => {
    const theirs = baseline(python, model);
    const ours = CRITERIA.map(({ flags }, index) => checkAnswer(model, index, solveBest(model, flags)));
    return { model, theirs, ours, ratios: ours.map(({ solve }, index) => solve / theirs[index].seconds) };
  });
  printTable(
    ['model', 'build s', ...CRITERIA.flatMap(({ name }) => [`${name} s`, 'baseline s', 'ratio'])],
    rows.map(({ model, theirs, ours, ratios }) => [
      model,
      ours[0].build.toFixed(3),
      ...ours.flatMap(({ solve }, index) => [
        solve.toFixed(3),
        theirs[index].seconds.toFixed(3),
        ratios[index].toFixed(2),
      ]),
    ]),
  );
  CRITERIA.forEach(({ name }, index) => {
    const ratios = rows.map((row) => row.ratios[index]);
    const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
    console.log(`${name}: geometric mean ${verdict(mean, 0.5)}, largest ${verdict(Math.max(...ratios), 1.5)}`);
  });
  const { ours, theirs } = rows.find(({ model }) => model === 'scatter')!;
  console.log(`scatter, build over the baseline's solve: ${verdict(ours[0].build / theirs[0].seconds, 10)}`);
  compareBlackwell(ours[0]);
  compareSizes(theirs[0].transitions);
}

function compareBlackwell(average: Run): void {
  const blackwell = checkAnswer('scatter', 0, solveBest('scatter', ['--criterion', 'blackwell']));
  console.log(`scatter, Blackwell over average: ${verdict(blackwell.solve / average.solve, 1.2)}`);
}

function compareSizes(transitions: number): void {
  const [small, large] = [100_000, 1_000_000].map((size) => wholeCommand('scatter', ['--set', `N=${size}`, '--csv']));
  const times = `${small.seconds.toFixed(1)} s and ${large.seconds.toFixed(1)} s`;
  console.log(
    `scatter at ten times the size, whole command: time ${verdict(large.seconds / small.seconds, 15)}, ${times}`,
  );
  console.log(`  peak bytes for each transition: ${verdict(large.bytes / (10 * transitions), 50)}`);
}

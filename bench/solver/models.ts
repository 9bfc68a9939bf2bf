import type { Run } from './runs.js';

export const CRITERIA: readonly { readonly name: string; readonly flags: readonly string[] }[] = [
  { name: 'average', flags: ['--criterion', 'average'] },
  { name: 'discounted', flags: ['--discount', '0.999'] },
];

/** The first state's answer under each criterion. The queue's gain is from 60-digit arithmetic, the rest from SciPy. */
export const MODELS: Readonly<Record<string, readonly number[]>> = {
  scatter: [0.8130616308, 813.0780339],
  queue: [0.007636571032, 2.163052191],
  tandem: [29.1511692, 15302.11068],
  grid: [0, 631.5326197],
  warehouse: [89.85870839, 89458.70651],
};

export function checkAnswer(model: string, criterion: number, run: Run): Run {
  const expected = MODELS[model][criterion];
  if (Math.abs(run.answer - expected) <= 1e-9 * expected) return run;
  throw new Error(`${model}, ${CRITERIA[criterion].name}: the answer is ${expected}, not ${run.answer}.`);
}

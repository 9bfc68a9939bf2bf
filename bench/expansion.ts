/** From text to checked model, each in a fresh process with a heap of 1 GB: speed, growth, memory and refusals. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { checkText } from '../language-server/check.js';
import { transitionCount } from '../solver/model/model.js';

const MOST_OVER_BASELINE = 10;
const MOST_GROWTH = 15;

const rewarding = (expression: string): string => `state a { action x reward ${expression} -> a }`;
const REFUSED = {
  '9^9^9^9': rewarding('9^9^9^9'),
  '1e999999999': rewarding('1e999999999'),
  'a def that never ends': `def f(n) = f(n + 1) ${rewarding('f(0)')}`,
  'a sum over 10^15 terms': rewarding('sum(k for k in 1..10^15)'),
  '10^12 transitions': 'state s(i in 1..10^6) { action a -> s(j) : 1e-6 for j in 1..10^6 }',
  '10^12 steps in all': 'state s(i in 1..10^6) { action a reward sum(i * k for k in 1..10^6) -> s(i) }',
  '4 GB of long numbers': 'state s(i in 1..10^6) { action a reward 9^9999 + i -> s(i) }',
};

interface Figures {
  readonly seconds: number;
  readonly bytes: number;
  readonly transitions: number;
  readonly codes: string;
}

/** Runs in the fresh process, with the text as its input. Memory is its peak less that at the start. */
export function measure(size?: string): void {
  const text = fs.readFileSync(0, 'utf8');
  const before = process.memoryUsage.rss();
  const startedAt = performance.now();
  const { model, diagnostics } = checkText(text, { set: size ? { N: size } : {} });
  const figures: Figures = {
    seconds: (performance.now() - startedAt) / 1000,
    bytes: process.resourceUsage().maxRSS * 1024 - before,
    transitions: model ? transitionCount(model) : 0,
    codes: diagnostics.map(({ code }) => code).join(),
  };
  console.log(JSON.stringify(figures));
}

function figuresOf(input: string, codes: string, ...size: string[]): Figures {
  const script = 'import(process.argv[1]).then(({ measure }) => measure(process.argv[2]))';
  const flags = ['--max-old-space-size=1024', '-e', script, import.meta.url, ...size];
  const child = spawnSync(process.execPath, flags, { input, encoding: 'utf8' });
  const figures = child.status === 0 ? (JSON.parse(child.stdout) as Figures) : undefined;
  if (figures?.codes !== codes) throw new Error(`Checking went wrong: ${child.stdout}${child.stderr}\n${input}`);
  return figures;
}

/** SciPy's solve of scatter.mdp for the average reward. */
function baseline(): Pick<Figures, 'seconds' | 'transitions'> {
  const child = spawnSync('python3', ['bench/baseline.py', 'scatter'], { encoding: 'utf8' });
  if (child.status !== 0) throw new Error(`The baseline needs Python with SciPy: ${child.error ?? child.stderr}`);
  return JSON.parse(child.stdout.split('\n')[0]);
}

export async function run(): Promise<void> {
  const textOf = (name: string): string => fs.readFileSync(`bench/models/${name}`, 'utf8');
  const show = (name: string, { seconds, bytes }: Figures, more: string = ''): void =>
    console.log(
      `${name.padEnd(24)} ${seconds.toFixed(2).padStart(6)} s ${(bytes / 1e6).toFixed(0).padStart(5)} MB${more}`,
    );
  for (const name of fs.readdirSync('bench/models')) show(name, figuresOf(textOf(name), ''));

  const scipy = baseline();
  const runs = [1, 2, 3].map(() => figuresOf(textOf('scatter.mdp'), ''));
  if (runs[0].transitions !== scipy.transitions) throw new Error('The baseline has another number of transitions.');
  const best = Math.min(...runs.map(({ seconds }) => seconds));
  const large = figuresOf(textOf('scatter.mdp'), '', '1000000');
  show('scatter.mdp, N = 10^6', large, `, ${(large.bytes / large.transitions).toFixed(1)} bytes a transition`);
  console.log(
    `\nscatter.mdp over SciPy's solve, best of three: ${(best / scipy.seconds).toFixed(1)} (target: at most ${MOST_OVER_BASELINE})`,
  );
  console.log(`Ten times the size over it: ${(large.seconds / best).toFixed(1)} (target: at most ${MOST_GROWTH})\n`);

  for (const [name, text] of Object.entries(REFUSED)) show(name, figuresOf(text, 'limit'), ', refused');
}

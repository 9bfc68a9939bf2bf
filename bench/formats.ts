/** Each reader at one and at ten million transitions, in a fresh process: time and memory must grow linearly. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chunksOf } from '../src/formats/chunks.js';
import { importFiles, type ForeignFormat } from '../src/formats/read/import.js';
import { FILES, REWARD } from './formats/files.js';

const SIZES = [1e6, 1e7];
const MOST_GROWTH = 15;

interface Figures {
  readonly seconds: number;
  readonly bytes: number;
  readonly transitions: number;
  readonly meanReward: number;
}

/** Runs in the fresh process. Memory is its peak less that at the start, and includes the files' bytes. */
export function measure(format: ForeignFormat, ...files: string[]): void {
  const before = process.memoryUsage.rss();
  const startedAt = performance.now();
  const sources = files.map((name) => ({ name, bytes: fs.readFileSync(name) }));
  const { structure, rewards } = importFiles(sources, format).content;
  const figures: Figures = {
    seconds: (performance.now() - startedAt) / 1000,
    bytes: process.resourceUsage().maxRSS * 1024 - before,
    transitions: structure.target.length,
    meanReward: rewards[0].amounts.value.reduce((sum, amount) => sum + amount) / structure.action.length,
  };
  console.log(JSON.stringify(figures));
}

function figuresOf(format: ForeignFormat, transitions: number, folder: string): Figures {
  const files = Object.entries(FILES[format](transitions)).map(([name, lines]) => {
    const file = path.join(folder, name);
    const handle = fs.openSync(file, 'w');
    for (const chunk of chunksOf(lines)) fs.writeSync(handle, chunk);
    fs.closeSync(handle);
    return file;
  });
  const script = 'import(process.argv[1]).then(({ measure }) => measure(...process.argv.slice(2)))';
  const child = spawnSync(process.execPath, ['-e', script, import.meta.url, format, ...files], { encoding: 'utf8' });
  for (const file of files) fs.rmSync(file);
  if (child.status !== 0) throw new Error(`Reading ${format} failed: ${child.stderr}`);
  const figures = JSON.parse(child.stdout) as Figures;
  if (figures.transitions !== transitions || figures.meanReward !== REWARD) {
    throw new Error(`${format} was misread: ${child.stdout}`);
  }
  return figures;
}

export async function run(): Promise<void> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mdp-bench-'));
  console.log(`Reading ten million transitions over reading one million (target: at most ${MOST_GROWTH})`);
  try {
    for (const format of Object.keys(FILES) as ForeignFormat[]) {
      const [small, large] = SIZES.map((size) => figuresOf(format, size, folder));
      const [time, memory] = [large.seconds / small.seconds, large.bytes / small.bytes];
      console.log(
        `${format.padEnd(10)} time ${time.toFixed(1)} (${small.seconds.toFixed(2)} s, ${large.seconds.toFixed(2)} s)`,
        ` memory ${memory.toFixed(1)} (${Math.round(large.bytes / large.transitions)} bytes a transition)`,
        Math.max(time, memory) <= MOST_GROWTH ? ' met' : ' MISSED',
      );
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

import { spawnSync } from 'node:child_process';

export interface Measured<T> {
  readonly seconds: number;
  /** The peak of resident memory, less that at the start. */
  readonly bytes: number;
  readonly result: T;
}

/** Calls the module's `probe` in a process of its own. The arguments and the result go as JSON. */
export function measureFresh<T>(moduleUrl: string, args: unknown[], nodeFlags: readonly string[] = []): Measured<T> {
  const script = `
    const { probe } = await import(process.argv[1]);
    const args = JSON.parse((await import('node:fs')).readFileSync(0, 'utf8'));
    const [before, startedAt] = [process.memoryUsage.rss(), performance.now()];
    const result = probe(...args);
    const seconds = (performance.now() - startedAt) / 1000;
    console.log(JSON.stringify({ seconds, bytes: process.resourceUsage().maxRSS * 1024 - before, result }));`;
  const flags = [...nodeFlags, '--input-type=module', '-e', script, moduleUrl];
  const child = spawnSync(process.execPath, flags, { input: JSON.stringify(args), encoding: 'utf8' });
  if (child.status !== 0) throw new Error(`The measured process failed: ${child.error ?? child.stderr}`);
  return JSON.parse(child.stdout);
}

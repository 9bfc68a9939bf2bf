// Runs the benchmarks named on the command line, or all: each bench/NAME.ts exports `run`.
import { build } from 'esbuild';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const here = (path) => new URL(path, import.meta.url);
const known = readdirSync(here('.')).flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -'.ts'.length)] : []));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

process.chdir(fileURLToPath(here('..')));
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of names) {
  await build({
    entryPoints: [`bench/${name}.ts`],
    outfile: `out/bench/${name}.mjs`,
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['esbuild'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
  console.log(`\n# ${name}\n`);
  await (await import(here(`../out/bench/${name}.mjs`))).run();
}

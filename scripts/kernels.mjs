// Compiles solver/kernels to WebAssembly, and writes it as a module that every bundle and test can import.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { changedAt, inProject } from './project.mjs';

const SOURCES = inProject('solver/kernels');
const GENERATED = inProject('solver/generated/kernels.ts');
const OPTIONS = [
  ['--optimizeLevel', '3'],
  ['--enable', 'simd'],
  ['--runtime', 'minimal', '--exportRuntime'],
  // The names of the functions, for profiles.
  ['--debug'],
  // MDP_CHECK_KERNELS=1 checks every index, at half the speed.
  process.env.MDP_CHECK_KERNELS ? [] : ['--uncheckedBehavior', 'always', '--noAssert'],
].flat();

export default async function buildKernels() {
  const heading = `// Generated from solver/kernels with ${OPTIONS.join(' ')}\n`;
  const isNewer = (file) => changedAt(path.join(SOURCES, file)) > changedAt(GENERATED);
  const isStale = fs.readdirSync(SOURCES, { recursive: true }).some(isNewer);
  if (!isStale && fs.readFileSync(GENERATED, 'utf8').startsWith(heading)) return;

  const { default: compiler } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await compiler.main(
    ['index.ts', '--baseDir', SOURCES, '--outFile', 'kernels.wasm', ...OPTIONS],
    {
      writeFile: (_, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  fs.mkdirSync(path.dirname(GENERATED), { recursive: true });
  fs.writeFileSync(
    GENERATED,
    `${heading}export const KERNELS: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernels();

// Writes the library's type declarations: those that src/index.ts reaches, once for both `import` and `require`.
import fs from 'node:fs';
import path from 'node:path';
import { inProject, readJson, ROOT } from './project.mjs';

export async function writeDeclarations() {
  const { default: ts } = await import('typescript');
  const folder = inProject('dist/types');
  const { options } = ts.convertCompilerOptionsFromJson(readJson(inProject('tsconfig.json')).compilerOptions, ROOT);
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram([inProject('src/index.ts')], { ...options, ...emit, rootDir: ROOT, outDir: folder });

  fs.rmSync(folder, { recursive: true, force: true });
  const reached = new Set([inProject('src/index.ts')]);
  for (const source of reached) {
    program.emit(program.getSourceFile(source), (file, text) => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) reached.add(path.resolve(source, '..', fileName.replace(/\.js$/, '.ts')));
      }
    });
  }
  // An ES module may import CommonJS declarations, but not the other way round.
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "type": "commonjs" }\n');
  for (const file of ['index.d.ts', 'index.d.cts']) {
    fs.writeFileSync(inProject('dist', file), "export * from './types/src/index.js';\n");
  }
}

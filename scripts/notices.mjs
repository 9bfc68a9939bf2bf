// Writes the licences of the packages whose code is in the bundles.
import fs from 'node:fs';
import path from 'node:path';
import { inProject, manifest, readJson } from './project.mjs';

/** What a package holds in compiled form, and brings no licence file for. */
const COMPILED_IN = {
  '@viz-js/viz': [
    'Copyright (c) Michael Daines. It contains, compiled to WebAssembly:',
    'Graphviz, under the Eclipse Public License. Its source and licence: https://gitlab.com/graphviz/graphviz',
    'Expat, under the MIT licence. Its source and licence: https://github.com/libexpat/libexpat',
  ],
};

function noticeOf(folder) {
  const { name, version, license, author } = readJson(path.join(folder, 'package.json'));
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence.`);
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  const byline = author ? [`By ${author.name ?? author}.`] : (COMPILED_IN[name] ?? []);
  return [`${name} ${version} (${license ?? 'see below'})`, ...(texts.length > 0 ? texts : byline)].join('\n\n');
}

/** Takes esbuild's metafiles. */
export function writeNotices(metafiles) {
  const bundled = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0));
  const folders = new Set(bundled.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  // The solver's WebAssembly holds this compiler's runtime and standard library.
  folders.add('node_modules/assemblyscript');
  const notices = new Set([...folders].map((folder) => noticeOf(inProject(folder))).sort());
  const parts = [`${manifest.name} bundles code of the following packages, each under its own licence.`, ...notices];
  fs.writeFileSync(inProject('dist/THIRD-PARTY-NOTICES.txt'), `${parts.join(`\n\n${'='.repeat(80)}\n\n`)}\n`);
}

import type { Solution } from '../../solver/solution.js';
import { modelOf, type Content } from './content.js';
import type { OutputFormat } from './output-formats.js';
import { policyLatex } from './reports/latex.js';
import { policyMarkdown } from './reports/markdown.js';
import { policyCsv } from './reports/solution-csv.js';
import { tieCaveatOf } from './reports/summary.js';
import { writeArrays } from './write/arrays.js';
import { writeCassandra } from './write/cassandra.js';
import { writeCsv } from './write/csv.js';
import { writeDot } from './write/dot.js';
import { writeDrn } from './write/drn.js';
import { writeMdp } from './write/mdp.js';
import { writePrism, writeStorm } from './write/prism.js';
import type { Written } from './write/written.js';

const WRITERS: Readonly<Record<OutputFormat, (content: Content, solve: () => Solution) => Written>> = {
  mdp: writeMdp,
  prism: writePrism,
  storm: writeStorm,
  drn: writeDrn,
  cassandra: writeCassandra,
  csv: writeCsv,
  json: writeArrays,
  dot: writeDot,
  'policy-csv': (content, solve) => {
    const solution = solve();
    return { files: [{ pieces: policyCsv(modelOf(content), solution) }], notes: tieCaveatOf(solution) };
  },
  markdown: (content, solve) => policyMarkdown(modelOf(content), solve()),
  latex: (content, solve) => policyLatex(modelOf(content), solve()),
};

/** `solve` is called only for a format of the policy. */
export function exportAs(format: OutputFormat, content: Content, solve: () => Solution): Written {
  return WRITERS[format](content, solve);
}

import type { Solution } from '../../../solver/solution.js';
import { modelOf, type Content } from '../content.js';
import { policyCsv } from '../policy/csv.js';
import { policyLatex, policyMarkdown } from '../policy/documents.js';
import { tieCaveatOf } from '../policy/summary.js';
import { writeArrays } from './arrays.js';
import { writeCassandra } from './cassandra.js';
import { writeCsv } from './csv.js';
import { writeDot } from './dot.js';
import { writeDrn } from './drn.js';
import type { OutputFormat } from './formats.js';
import { writeMdp } from './mdp.js';
import { writePrism, writeStorm } from './prism.js';
import type { Written } from './written.js';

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

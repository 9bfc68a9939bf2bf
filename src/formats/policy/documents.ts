/** The policy as a table for a paper or a web page. */
import * as Q from '../../../solver/arithmetic/rational.js';
import { toDecimal, type Scalar } from '../../../solver/arithmetic/scalar.js';
import { stateName, type Model } from '../../../solver/model/model.js';
import { Verdict, type Solution } from '../../../solver/solution.js';
import type { Written } from '../write/written.js';
import { actionsWith, stagesText, valueColumns } from './columns.js';
import { caveatsOf, problemText, stageNoteOf } from './summary.js';

const LONGEST_FRACTION = 16;
const MOST_ROWS_ON_A_PAGE = 40;

interface Markup {
  text(text: string): string;
  /** Gets a whole number, a fraction, a decimal or `Infinity`, with its sign. */
  number(text: string, isRounded: boolean): string;
}

/** The header, then a row for each state. The columns from `firstNumber` on hold numbers. */
function tableOf(
  model: Model,
  solution: Solution,
  markup: Markup,
): { header: string[]; firstNumber: number; rows: Generator<string[]> } {
  const { stages } = solution;
  const columns = valueColumns(solution);
  const texts = new Map([
    ['state', (state: number) => stateName(model, state)],
    ['action', (state: number) => actionsWith(model, solution, state, Verdict.Optimal).join(' or ')],
  ]);
  if (solution.verdict.includes(Verdict.AlsoOptimal)) {
    texts.set('also optimal', (state) => actionsWith(model, solution, state, Verdict.AlsoOptimal).join(', '));
  }
  if (stages && stages.length > 1) texts.set('by stage', (state) => stagesText(model, stages, state));
  const numberOf = (value: Scalar): string => {
    const exact = typeof value === 'number' ? undefined : Q.format(value);
    return exact && exact.length <= LONGEST_FRACTION
      ? markup.number(exact, false)
      : markup.number(toDecimal(value), exact !== undefined);
  };
  function* rows(): Generator<string[]> {
    for (let state = 0; state < model.stateCount; state++) {
      yield [
        ...Array.from(texts.values(), (textOf) => markup.text(textOf(state))),
        ...columns.map(({ values }) => numberOf(values[state])),
      ];
    }
  }
  return { header: [...texts.keys(), ...columns.map(({ title }) => title)], firstNumber: texts.size, rows: rows() };
}

function captionOf(model: Model, solution: Solution): string {
  const rounding = solution.arithmetic === 'float' ? ['Values are rounded to six digits.'] : [];
  return [
    `Optimal policy: ${problemText(model, solution)}.`,
    ...stageNoteOf(solution),
    ...caveatsOf(solution),
    ...rounding,
  ].join(' ');
}

const MARKDOWN: Markup = {
  text: (text) => text.replace(/[\\`*_[\]<>|&~$]|:(?=\/\/)|(?<=www)\./g, '\\$&').replace(/[\r\n]+/g, ' '),
  number: (text, isRounded) => (isRounded ? '≈ ' : '') + text.replace('Infinity', '∞'),
};

export function policyMarkdown(model: Model, solution: Solution): Written {
  const { header, firstNumber, rows } = tableOf(model, solution, MARKDOWN);
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;
  function* pieces(): Generator<string> {
    yield line(header) + line(header.map((_, column) => (column < firstNumber ? '---' : '--:')));
    for (const row of rows) yield line(row);
    yield `\n${captionOf(model, solution)}\n`;
  }
  return { files: [{ pieces: pieces() }], notes: [] };
}

const LATEX_WORDS: Readonly<Record<string, string>> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

const LATEX: Markup = {
  text: (text) =>
    text
      .replace(/[\\~^<>|&%$#_{}]/g, (sign) => (LATEX_WORDS[sign] ? `\\${LATEX_WORDS[sign]}{}` : `\\${sign}`))
      // After the `\\` that ends a row, these would be read as its options.
      .replace(/^[[*]/, '{$&}')
      .replace(/[\r\n]+/g, ' '),
  number: (text, isRounded) =>
    `$${isRounded ? '\\approx ' : ''}${text.replace('Infinity', '\\infty').replace(/e\+?(-?\d+)/, ' \\times 10^{$1}')}$`,
};

export function policyLatex(model: Model, solution: Solution): Written {
  const { header, firstNumber, rows } = tableOf(model, solution, LATEX);
  const isLong = model.stateCount > MOST_ROWS_ON_A_PAGE;
  const environment = isLong ? 'longtable' : 'tabular';
  const line = (cells: readonly string[]): string => `  ${cells.join(' & ')} \\\\\n`;
  function* pieces(): Generator<string> {
    yield `% ${captionOf(model, solution)}\n`;
    yield `\\begin{${environment}}{${header.map((_, column) => (column < firstNumber ? 'l' : 'r')).join('')}}\n`;
    yield `  \\hline\n${line(header.map((title) => title.replace(/^c(\d+)$/, '$$c_{$1}$$')))}  \\hline\n${isLong ? '  \\endhead\n' : ''}`;
    for (const row of rows) yield line(row);
    yield `  \\hline\n\\end{${environment}}\n`;
  }
  return {
    files: [{ pieces: pieces() }],
    notes: isLong ? ['The table may take several pages, and needs \\usepackage{longtable}.'] : [],
  };
}

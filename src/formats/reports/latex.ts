import type { Model } from '../../../solver/model/model.js';
import type { Solution } from '../../../solver/solution.js';
import type { Written } from '../write/written.js';
import { captionOf, tableOf, type Markup } from './document.js';

const MOST_ROWS_ON_A_PAGE = 40;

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

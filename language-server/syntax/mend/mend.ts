/*
 * Walks the tokens as the grammar does, and where they do not fit it, says in one sentence what was probably meant and
 * goes on as if that had been written. Langium's parser then gets tokens that always fit, so every tree is whole and
 * one broken state costs nothing outside it. A parser's own recovery knows only which tokens it expected.
 */
import type { Diagnostic } from '../../validation/diagnostic.js';
import type { Scanned } from '../scan.js';
import type { Token } from '../tokens.js';
import { file } from './declarations.js';
import { toDiagnostics, type Slip } from './slips.js';
import { withoutNoise } from './strays.js';
import { Walk, type Expectation } from './walk.js';

export interface Mended {
  readonly tokens: readonly Token[];
  readonly diagnostics: readonly Diagnostic[];
  /** What may be written next, where the tokens end. */
  readonly expected: ReadonlySet<Expectation>;
}

export function mend(text: string, { tokens, comments }: Scanned): Mended {
  let slips: Slip[] = [];
  const walk = new Walk(text, withoutNoise(tokens, slips), slips);
  file(walk);

  const last = comments.at(-1);
  if (last && isUnclosed(last)) {
    // What the comment swallowed is not missing.
    slips = slips.filter(({ span }) => span.end < (tokens.at(-2)?.end ?? 0));
    const span = { start: last.start, end: last.start + 2 };
    slips.push({ span, message: 'This comment is never closed: its `*/` is missing.' });
  }
  return { tokens: walk.mended, diagnostics: toDiagnostics(slips), expected: walk.expectedAtEnd };
}

export function isUnclosed({ text }: Token): boolean {
  return text.startsWith('/*') && !text.slice(2).endsWith('*/');
}

import type { Diagnostic } from '../validation/diagnostic.js';
import type { Token } from './tokens.js';

export function mend(_text: string, tokens: readonly Token[]): { tokens: Token[]; diagnostics: Diagnostic[] } {
  return { tokens: tokens.slice(0, -1), diagnostics: [] };
}

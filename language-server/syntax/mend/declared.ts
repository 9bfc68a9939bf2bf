import { isHardKeyword, isIdentifier, isName, readName, type Token, type TokenKind } from '../tokens.js';

/** What can follow a name, or plainly is no part of one. */
const AFTER_NAME: readonly TokenKind[] = ['(', ')', '[', ']', '{', '}', '->', ':', ',', '=', 'END'];
const LONGEST_LOOSE_NAME = 8;

/** How many tokens from this one on may be a name that lacks its quotes: `as new`, `low-battery`, `2a`. */
export function looseNameLength(tokenAt: (ahead: number) => Token): number {
  let length = 0;
  for (; length < LONGEST_LOOSE_NAME; length++) {
    const token = tokenAt(length);
    if (AFTER_NAME.includes(token.kind) || token.line !== tokenAt(0).line) break;
    const touchesDash = tokenAt(length - 1).kind === '-' && tokenAt(length - 1).end === token.start;
    if (length > 0 && (token.kind === 'STRING' || (isHardKeyword(token.kind) && !touchesDash))) break;
  }
  return length;
}

/** A rough list of the names that a text declares, to tell what a slip was meant to be. Made when first asked. */
export class Declared {
  private names?: { readonly states: Set<string>; readonly values: Set<string> };

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
  ) {}

  hasState(written: string): boolean {
    return this.collect().states.has(readName(written));
  }

  hasValue({ text }: Token): boolean {
    return this.collect().values.has(text);
  }

  private collect(): NonNullable<Declared['names']> {
    if (this.names) return this.names;
    const { text, tokens } = this;
    const names = { states: new Set<string>(), values: new Set<string>() };
    let inParameters = false;
    for (let index = 1; index < tokens.length - 1; index++) {
      const [before, token, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
      if (before.kind === 'state') {
        const length = looseNameLength((ahead) => tokens[index + ahead]);
        const last = tokens[index + length - 1];
        if (length > 0 && (isName(token) || ['{', '('].includes(tokens[index + length].kind))) {
          names.states.add(readName(text.slice(token.start, last.end)));
        }
      }
      inParameters = before.kind === 'def' || (inParameters && ![')', '=', '{'].includes(token.kind));
      const declares =
        (before.kind === 'const' && after.kind === '=') ||
        (inParameters && ['(', ',', ')'].includes(after.kind)) ||
        (['(', ',', 'for'].includes(before.kind) && after.kind === 'in');
      if (declares && (isIdentifier(token) || isHardKeyword(token.kind))) names.values.add(token.text);
    }
    return (this.names = names);
  }
}

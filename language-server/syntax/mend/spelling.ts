import { quote } from '../../text/wording.js';
import { SIGNS } from '../scan.js';
import { HARD_KEYWORDS, isKeyword, SOFT_KEYWORDS, type Token, type TokenKind } from '../tokens.js';

/** What other languages, and people who guess, write for each of our keywords and signs. */
const OTHER_SPELLINGS: Partial<Record<TokenKind, readonly string[]>> = {
  '->': ['=>', '==>', '-->', '--->', '->>', '- >', '⇒', '⟹', '↦', 'goto'],
  '==': ['=', '===', '≡', 'is'],
  '!=': ['<>', '~=', '!=='],
  '<=': ['=<'],
  '>=': ['=>'],
  '=': ['==', ':=', '≔'],
  '^': ['**', 'ˆ'],
  '-': ['—'],
  '..': ['...', '..=', '…', 'to'],
  and: ['&&', '&', '∧'],
  or: ['||', '|', '∨'],
  not: ['!', '¬', '~'],
  in: ['∈', 'from'],
  mdp: ['model'],
  const: ['let', 'var', 'val', 'param', 'parameter', 'constant'],
  def: ['function', 'fun', 'func', 'fn', 'define', 'formula'],
  reward: ['payoff', 'profit'],
  when: ['if', 'where'],
  otherwise: ['else', 'rest'],
  initial: ['init', 'start'],
  average: ['gain', 'avg', 'mean'],
  discounted: ['discount'],
};

/** Whether the token, which is not of this kind, may be meant as one. */
export function resembles({ kind: actual, text }: Token, kind: TokenKind): boolean {
  const word = text.toLowerCase();
  if (OTHER_SPELLINGS[kind]?.includes(word)) return true;
  if (actual === 'FOREIGN') return SIGNS.get(text.normalize('NFKC')) === kind;
  if (actual !== 'ID' || !isKeyword(kind)) return false;
  return word === kind || (kind.length > 3 && !isKeyword(word) && isOneEditAway(word, kind));
}

export function resemblesKeyword(token: Token): boolean {
  return [...HARD_KEYWORDS, ...SOFT_KEYWORDS].some((keyword) => resembles(token, keyword));
}

export function misspellingMessage({ text }: Token, kind: string): string {
  if (text.toLowerCase() === kind) return `Keywords are lower case: write \`${kind}\`, not ${quote(text)}.`;
  if (kind === '==' && text === '=') return 'To compare two values write `==`, not `=`.';
  if (kind === '->') return `The arrow of a transition is \`->\`, not ${quote(text)}.`;
  return `Write \`${kind}\` here, not ${quote(text)}.`;
}

/** One letter added, left out or changed, or two swapped. */
function isOneEditAway(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restAgrees = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && restAgrees(2, 2);
  return swapped || restAgrees(1, 0) || restAgrees(0, 1) || restAgrees(1, 1);
}

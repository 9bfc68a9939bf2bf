import { isCompositeCstNode, type AstNode, type CstNode } from 'langium';
import type { Span } from '../validation/diagnostic.js';

export type NamedNode = AstNode & { readonly name: string };

export function spanOf(node: AstNode): Span {
  return spanOfCst(node.$cstNode!);
}

const KEYWORD_FIRST = new Set(['ConstDeclaration', 'DefDeclaration', 'StateDeclaration', 'ActionDeclaration']);

/** Where a declaration or a use spells its name, quotes included. */
export function nameSpan(node: NamedNode): Span {
  return spanOfCst(partsOf(node)[KEYWORD_FIRST.has(node.$type) ? 1 : 0]);
}

/** Where the node itself, not a child of it, has this keyword or sign. */
export function keywordSpan(node: AstNode, keyword: string): Span | undefined {
  const part = partsOf(node).find((part) => !isCompositeCstNode(part) && part.text === keyword);
  return part && spanOfCst(part);
}

/** The node's own tokens and children, below the wrappers that a rule of bare alternatives leaves. */
function partsOf(node: AstNode): readonly CstNode[] {
  let parts = [node.$cstNode!];
  while (parts.length === 1 && isCompositeCstNode(parts[0]) && parts[0].astNode === node) parts = parts[0].content;
  return parts;
}

function spanOfCst({ offset, end }: CstNode): Span {
  return { start: offset, end };
}

import type { CstNode, LangiumCoreServices, Module, PartialLangiumCoreServices } from 'langium';
import type { LeafCstNode } from 'langium';
import { MdpLexer } from './lexer.js';
import { readName } from './tokens.js';

/** Numbers stay text, because they are exact. */
function convert(text: string, node: CstNode): string {
  return (node as LeafCstNode).tokenType.name === 'DECIMAL' ? text.replace(/[−–]/, '-') : readName(text);
}

/** What parsing needs. It is free of the protocol, so that the command line and the library load none of that. */
export const MdpSyntaxModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    Lexer: (services) => new MdpLexer(services),
    ValueConverter: () => ({ convert }),
  },
};

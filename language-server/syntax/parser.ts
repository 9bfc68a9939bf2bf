/*
 * Langium's parser, with a lighter record of where each node stands. Its own concrete tree has several objects for each
 * token, and a text near the size limit would not fit in memory.
 */
import {
  createParser,
  LangiumParser,
  type AstNode,
  type LangiumCoreServices,
  type ParseResult,
  type ParserOptions,
} from 'langium';
import type { ParserToken } from './lexer.js';

/** The tokens that the parser took, as offsets, and the innermost node that has each. */
export interface Leaves {
  readonly fullText: string;
  readonly starts: number[];
  readonly ends: number[];
  readonly owners: AstNode[];
}

/** What a node has as its `$cstNode`: its first and last token. Of Langium's interface it has only these getters. */
export class Extent {
  last: number;
  astNode?: AstNode;

  constructor(
    readonly root: Leaves,
    readonly first: number,
  ) {
    this.last = first - 1;
  }

  get offset(): number {
    return this.root.starts[this.first] ?? 0;
  }

  get end(): number {
    return this.root.ends[this.last] ?? 0;
  }

  /** In tokens. Langium drops a node of no length, and a token that was made up for a missing one has no characters. */
  get length(): number {
    return this.last + 1 - this.first;
  }

  get text(): string {
    return this.root.fullText.slice(this.offset, this.end);
  }
}

export function extentOf(node: AstNode): Extent {
  return node.$cstNode as unknown as Extent;
}

/** Stands in for Langium's `CstNodeBuilder`. */
class ExtentBuilder {
  private open: Extent[] = [];
  /** The tokens whose node is not finished yet. */
  private unowned: number[] = [];

  buildRootNode(fullText: string): void {
    this.open = [new Extent({ fullText, starts: [], ends: [], owners: [] }, 0)];
    this.unowned = [];
  }

  buildCompositeNode(): Extent {
    const { root } = this.open[0];
    this.open.push(new Extent(root, root.starts.length));
    return this.open.at(-1)!;
  }

  buildLeafNode(token: ParserToken): ParserToken {
    const { starts, ends, owners } = this.open[0].root;
    this.unowned.push(starts.length);
    starts.push(token.startOffset);
    ends.push(token.endOffset! + 1);
    // Its place is kept until its node is finished.
    owners.push(undefined!);
    return token;
  }

  /** The lexer keeps the comments. */
  addHiddenNodes(): void {}

  construct(node: AstNode & Record<string, unknown>): void {
    const extent = this.open.pop()!;
    extent.last = extent.root.starts.length - 1;
    while (this.unowned.at(-1)! >= extent.first) extent.root.owners[this.unowned.pop()!] = node;
    // An array that grew by pushing has room for 16 more items.
    for (const key in node) if (Array.isArray(node[key])) node[key] = node[key].slice();
    Object.assign(node, { $cstNode: extent });
  }
}

class MdpParser extends LangiumParser {
  override parse<T extends AstNode>(input: string, options?: ParserOptions): ParseResult<T> {
    const result = super.parse<T>(input, options);
    // Or else its tokens would stay in memory until the next text.
    this.wrapper.input = [];
    return result;
  }
}

export function createMdpParser(services: LangiumCoreServices): LangiumParser {
  const parser = Object.assign(new MdpParser(services) as object, {
    nodeBuilder: new ExtentBuilder(),
  }) as unknown as MdpParser;
  createParser(services.Grammar, parser, services.parser.Lexer.definition).finalize();
  return parser;
}

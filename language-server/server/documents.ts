/**
 * A model is one file with no links to others, so Langium's workspace build has nothing to do. These services put
 * something simpler in its place: a document is parsed when it is first asked for after an edit. No request can
 * then see the tree of an older text.
 */
import {
  DefaultDocumentBuilder,
  DefaultLangiumDocuments,
  DefaultServiceRegistry,
  DocumentState,
  type LangiumCoreServices,
  type LangiumDocument,
  type URI,
} from 'langium';
import type { LangiumSharedServices } from 'langium/lsp';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';

export class OpenDocuments extends DefaultLangiumDocuments {
  constructor(private readonly shared: LangiumSharedServices) {
    super(shared);
  }

  latest(uri: URI): LangiumDocument {
    const known = this.getDocument(uri);
    if (known) return known;
    const text = this.shared.workspace.TextDocuments.get(uri);
    if (!text) throw new ResponseError(LSPErrorCodes.RequestFailed, `${uri} is not open.`);
    const document = this.langiumDocumentFactory.fromTextDocument(text, uri);
    document.state = DocumentState.Validated;
    this.addDocument(document);
    return document;
  }

  override async getOrCreateDocument(uri: URI): Promise<LangiumDocument> {
    return this.latest(uri);
  }
}

export class IdleBuilder extends DefaultDocumentBuilder {
  override async waitUntil(): Promise<never> {
    return undefined as never;
  }
}

/** Whatever the editor sends is a model: it may be untitled, or have a language id of the user's choosing. */
export class OneLanguageRegistry extends DefaultServiceRegistry {
  override getServices(): LangiumCoreServices {
    return this.all[0];
  }
}

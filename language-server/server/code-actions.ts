import type { LangiumDocument } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import { CodeActionKind, type CodeAction, type CodeActionParams } from 'vscode-languageserver';
import type { FixData } from './diagnostics.js';

/** Offers the fixes that came with the diagnostics, unless the text has changed since. */
export class MdpCodeActionProvider implements CodeActionProvider {
  getCodeActions({ textDocument }: LangiumDocument, params: CodeActionParams): CodeAction[] {
    return params.context.diagnostics.flatMap((diagnostic) => {
      const data = diagnostic.data as FixData | undefined;
      if (diagnostic.source !== 'mdp' || data?.version !== textDocument.version) return [];
      return data.fixes.map(({ title, edits, command }, index) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: index === 0,
        edit: edits && { changes: { [params.textDocument.uri]: edits } },
        command,
      }));
    });
  }
}

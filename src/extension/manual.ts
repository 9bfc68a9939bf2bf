import { commands, Uri, type Diagnostic, type ExtensionContext } from 'vscode';
import type { Middleware } from 'vscode-languageclient';

const EXPLAIN = 'mdp.explainDiagnostic';

/** A plain link to a Markdown file opens its source, at the top. This one shows the page, at the code's section. */
function linkToPreview(diagnostic: Diagnostic): Diagnostic {
  if (typeof diagnostic.code === 'object') {
    diagnostic.code.target = Uri.from({
      scheme: 'command',
      path: EXPLAIN,
      query: JSON.stringify([diagnostic.code.value]),
    });
  }
  return diagnostic;
}

export const MANUAL_LINKS: Middleware = {
  handleDiagnostics: (uri, diagnostics, next) => next(uri, diagnostics.map(linkToPreview)),
};

export function registerManual(context: ExtensionContext): void {
  const page = Uri.joinPath(context.extensionUri, 'docs/diagnostics.md');
  const explain = (code: string): Thenable<unknown> =>
    commands.executeCommand('markdown.showPreviewToSide', page.with({ fragment: code }));
  context.subscriptions.push(commands.registerCommand(EXPLAIN, explain));
}

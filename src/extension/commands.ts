import { commands, languages, Uri, workspace, type ExtensionContext } from 'vscode';
import { ClientCommand, Command } from '../../language-server/protocol.js';
import { pickCriterion } from './criterion-picker.js';
import { modelUri, type Models } from './models.js';
import { askForModel } from './notifications.js';

export function registerCommands(context: ExtensionContext, models: Models): void {
  const onModel =
    (run: (uri: Uri, criterion?: string) => Promise<unknown>) => (target?: unknown, criterion?: unknown) => {
      const uri = modelUri(target);
      return uri ? run(uri, typeof criterion === 'string' ? criterion : undefined) : askForModel();
    };
  const handlers: Record<string, (...args: never[]) => unknown> = {
    'mdp.solve': onModel((uri, criterion) => models.execute(Command.solve, uri, criterion)),
    [ClientCommand.solveFor]: onModel(async (uri) => {
      const criterion = await pickCriterion();
      return criterion && models.execute(Command.solve, uri, criterion);
    }),
    'mdp.cancel': onModel((uri) => models.execute(Command.cancel, uri)),
    'mdp.clear': onModel((uri) => models.execute(Command.clear, uri)),
    // The rest serve quick fixes.
    'mdp.setLanguage': async (uri: string, languageId?: string) => {
      const document = await workspace.openTextDocument(Uri.parse(uri));
      if (languageId && (await languages.getLanguages()).includes(languageId)) {
        await languages.setTextDocumentLanguage(document, languageId);
      } else await commands.executeCommand('workbench.action.editor.changeLanguageMode');
    },
    'mdp.reopenWithEncoding': () => commands.executeCommand('workbench.action.editor.changeEncoding'),
  };
  for (const [name, handler] of Object.entries(handlers)) {
    context.subscriptions.push(commands.registerCommand(name, handler));
  }
}

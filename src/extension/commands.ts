import { commands, languages, Uri, window, workspace, type ExtensionContext, type QuickPickItem } from 'vscode';
import { ClientCommand, Command } from '../../language-server/protocol.js';
import { COMMON_CRITERIA, readCriterion } from '../../language-server/server/criteria.js';
import { criterionText } from '../../solver/criterion.js';
import { modelUri, type Models } from './models.js';

/** What has been typed, if it is or begins a criterion. A bare whole number is an order, and a fraction a discount. */
function typedItems(typed: string): QuickPickItem[] {
  const readings = [typed, `order ${typed}`, `discounted ${typed}`].map(readCriterion);
  const criterion = readings.find((reading) => typeof reading !== 'string');
  if (criterion) return [{ label: criterionText(criterion), alwaysShow: true }];
  return /\d/.test(typed)
    ? [{ label: typed, detail: readings[/^[a-z]/i.test(typed) ? 0 : 1] as string, alwaysShow: true }]
    : [];
}

function pickCriterion(): Promise<string | undefined> {
  const common = COMMON_CRITERIA.map(({ text, meaning }) => ({ label: text, description: meaning }));
  const picker = window.createQuickPick();
  picker.title = 'Solve for which criterion?';
  picker.placeholder = 'Pick one, or type any order, discount or horizon: 5, discounted 0.99, horizon 30';
  picker.items = common;
  picker.onDidChangeValue((value) => {
    const typed = typedItems(value.trim());
    picker.items = typed.length > 0 ? typed : common;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      const [item] = picker.selectedItems;
      if (!item || item.detail) return;
      resolve(item.label);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

export function registerCommands(context: ExtensionContext, models: Models): void {
  const onModel =
    (run: (uri: Uri, criterion?: string) => Promise<unknown>) => (target?: unknown, criterion?: unknown) => {
      const uri = modelUri(target);
      if (uri) return run(uri, typeof criterion === 'string' ? criterion : undefined);
      return void window.showInformationMessage('Open an .mdp model first.');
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

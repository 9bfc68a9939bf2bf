import { commands, window, workspace, type ExtensionContext } from 'vscode';
import { ClientCommand, LANGUAGE_ID } from '../../language-server/protocol.js';
import { InspectorPanel } from './inspector-panel.js';
import { modelUri, type Models } from './models.js';

/** Nothing of the panel is loaded until the command opens it. */
export function registerInspector(context: ExtensionContext, models: Models): void {
  let panel: InspectorPanel | undefined;
  const inspect = async (target?: unknown): Promise<void> => {
    const uri = modelUri(target);
    const document = uri && (await workspace.openTextDocument(uri));
    const isModel = document?.languageId === LANGUAGE_ID;
    if (!isModel && !panel) return void window.showInformationMessage('Open a model first, and then inspect it.');
    panel ??= new InspectorPanel(context.extensionUri, models, () => (panel = undefined));
    if (isModel) panel.follow(document);
    panel.reveal();
  };
  context.subscriptions.push(commands.registerCommand(ClientCommand.inspect, inspect), {
    dispose: () => panel?.dispose(),
  });
}

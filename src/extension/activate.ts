import { Uri, type ExtensionContext } from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import { ClientCommand, LANGUAGE_ID, type InitializationOptions } from '../../language-server/protocol.js';
import { SETTINGS_SECTION } from '../../language-server/server/settings.js';
import { registerCommands } from './commands.js';
import { registerExamples } from './examples.js';
import { registerExport } from './export.js';
import { registerHighlights } from './highlights.js';
import { registerImport } from './import.js';
import { registerInspector } from './inspector/register.js';
import { MANUAL_LINKS, registerManual } from './manual.js';
import { Models } from './models.js';

export type CreateClient = (id: string, name: string, options: LanguageClientOptions) => BaseLanguageClient;

let client: BaseLanguageClient | undefined;

/** All that the desktop and the browser share. They differ only in how the server is started. */
export async function activateWith(context: ExtensionContext, createClient: CreateClient): Promise<void> {
  const initializationOptions: InitializationOptions = {
    clientCommands: Object.values(ClientCommand),
    docsUri: Uri.joinPath(context.extensionUri, 'docs').toString(),
  };
  client = createClient('mdp', 'Markov Decision Processes', {
    documentSelector: [{ language: LANGUAGE_ID }],
    synchronize: { configurationSection: SETTINGS_SECTION },
    initializationOptions,
    middleware: MANUAL_LINKS,
  });
  const models = new Models(client);
  registerCommands(context, models);
  registerExamples(context);
  registerHighlights(context, models);
  registerImport(context, models);
  registerExport(context, models);
  registerInspector(context, models);
  registerManual(context);
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.dispose();
}

import { Uri, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/browser.js';
import { lendWorkers } from '../server/browser-workers.js';
import { activateWith } from './activate.js';

export { deactivate } from './activate.js';

/** The extension's files may lie where a worker cannot be started from, such as on a remote machine. */
async function scriptUrl(context: ExtensionContext, name: string): Promise<string> {
  const script = await workspace.fs.readFile(Uri.joinPath(context.extensionUri, 'dist/web', name));
  return URL.createObjectURL(new Blob([script as BlobPart], { type: 'text/javascript' }));
}

export async function activate(context: ExtensionContext): Promise<void> {
  const [serverUrl, workerUrl] = await Promise.all(['server.js', 'worker.js'].map((name) => scriptUrl(context, name)));
  const server = new Worker(serverUrl, { name: 'mdp server' });
  const { port1, port2 } = new MessageChannel();
  server.postMessage(port2, [port2]);
  context.subscriptions.push(lendWorkers(port1, workerUrl), { dispose: () => server.terminate() });
  await activateWith(context, (id, name, options) => new LanguageClient(id, name, options, server));
}

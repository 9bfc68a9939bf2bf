import { ProgressLocation, Uri, window, workspace, type TextDocument } from 'vscode';
import { toBase64 } from '../../language-server/worker/base64.js';

export function fileName({ path }: Uri): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function folderOf({ uri, isUntitled }: TextDocument): Uri | undefined {
  return isUntitled ? workspace.workspaceFolders?.[0].uri : Uri.joinPath(uri, '..');
}

/** Offers `taxicab-policy.csv` for the ending `policy.csv`. The dialog asks before it overwrites. */
export async function saveBeside(
  document: TextDocument,
  ending: string,
  content: () => Promise<string>,
): Promise<void> {
  const folder = folderOf(document);
  const name = `${fileName(document.uri).replace(/\.[^.]*$/, '')}-${ending}`;
  const target = await window.showSaveDialog({ defaultUri: folder && Uri.joinPath(folder, name) });
  if (!target) return;
  await window.withProgress({ location: ProgressLocation.Window, title: `Saving ${fileName(target)}` }, async () =>
    workspace.fs.writeFile(target, new TextEncoder().encode(await content())),
  );
}

export async function openPolicy(document: TextDocument): Promise<{ name: string; content: string } | undefined> {
  const filters = { 'Saved policies': ['csv', 'tsv', 'txt', 'json'] };
  const [source] =
    (await window.showOpenDialog({ title: 'Load a policy', defaultUri: folderOf(document), filters })) ?? [];
  return source && { name: fileName(source), content: toBase64(await workspace.fs.readFile(source)) };
}

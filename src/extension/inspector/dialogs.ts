import { ProgressLocation, Uri, window, workspace, type TextDocument } from 'vscode';
import { toBase64 } from '../../../language-server/worker/base64.js';
import { baseName, folderOf, writeAll } from '../files.js';

/** Offers `taxicab-policy.csv` for the ending `policy.csv`. The dialog asks before it overwrites. */
export async function saveBeside(
  document: TextDocument,
  ending: string,
  content: () => Promise<string>,
): Promise<void> {
  const folder = folderOf(document.uri);
  const name = `${baseName(document.uri).replace(/\.[^.]*$/, '')}-${ending}`;
  const target = await window.showSaveDialog({ defaultUri: folder && Uri.joinPath(folder, name) });
  if (!target) return;
  await window.withProgress({ location: ProgressLocation.Window, title: `Saving ${baseName(target)}` }, async () =>
    writeAll([{ uri: target, text: await content() }]),
  );
}

export async function openPolicy(document: TextDocument): Promise<{ name: string; content: string } | undefined> {
  const filters = { 'Saved policies': ['csv', 'tsv', 'txt', 'json'] };
  const [source] =
    (await window.showOpenDialog({ title: 'Load a policy', defaultUri: folderOf(document.uri), filters })) ?? [];
  return source && { name: baseName(source), content: toBase64(await workspace.fs.readFile(source)) };
}

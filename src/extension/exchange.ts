/** What importing and exporting share. All goes through `workspace.fs`, which also exists in a browser. */
import { Uri, window, workspace } from 'vscode';

export function baseName(uri: Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

/** In a browser, a file that was picked alone has no folder that may be read. */
export async function namesBeside(uri: Uri): Promise<string[]> {
  try {
    return (await workspace.fs.readDirectory(Uri.joinPath(uri, '..'))).map(([name]) => name);
  } catch {
    return [];
  }
}

/** A notification turns `[a](command:b)` into a link, and shows backticks as they are. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', '] (').replace(/`([^`]*)`/g, '“$1”');
}

export async function showingErrors(work: Promise<void>): Promise<void> {
  await work.catch((error: Error) => void window.showErrorMessage(asPlainText(error.message)));
}

// The suite that runs inside the editor's extension host, in VS Code and in code-server alike.
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { CASES } from './cases.js';

/** Runs every case. The outcomes go to a file in the workspace, since the editors pass on only an exit status. */
export async function run() {
  const failures: Record<string, string | null> = {};
  for (const [name, test] of Object.entries(CASES)) {
    failures[name] = await test().then(
      () => null,
      (error) => String(error.stack ?? error),
    );
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  fs.writeFileSync(
    path.join(vscode.workspace.workspaceFolders![0].uri.fsPath, 'outcomes.json'),
    JSON.stringify(failures),
  );
  if (Object.values(failures).some(Boolean)) throw new Error('The editor suite has failures.');
}

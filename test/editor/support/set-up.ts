import fs from 'node:fs';
import type { TestProject } from 'vitest/node';
import { CODE_SERVER, obtainCodeServer } from '../../../scripts/code-server.mjs';
import { VSIX } from '../../../scripts/project.mjs';
import { obtainExecutable } from '../../../scripts/vscode.mjs';

declare module 'vitest' {
  export interface ProvidedContext {
    vscode: string | undefined;
    codeServer: { entry: string; browser: string } | undefined;
  }
}

/** Finds or installs the editors, and says which tests run where. */
export default async function setUp(project: TestProject) {
  if (!fs.existsSync(VSIX)) throw new Error('The editor tests need the .vsix: run `npm run package` first.');
  const vscode = await obtainExecutable();
  const codeServer = await obtainCodeServer().catch((error) => {
    if (!vscode) throw error;
    console.warn(`The tests that click and type are skipped, since they need code-server. ${error.message}`);
    return undefined;
  });
  console.log(
    vscode
      ? `The editor suite runs in VS Code (${vscode}), through @vscode/test-electron.`
      : `VS Code cannot be had or shown here, so the editor suite runs in ${CODE_SERVER} with Chromium.`,
  );
  project.provide('vscode', vscode);
  project.provide('codeServer', codeServer);
}

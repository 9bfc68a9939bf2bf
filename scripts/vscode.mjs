// Finds a desktop VS Code.
import fs from 'node:fs';
import path from 'node:path';
import { findProgram } from './project.mjs';

const MAC_LAUNCHER = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';
/** From the launcher's folder, on Linux, Windows and macOS. */
const EXECUTABLES = ['../code', '../Code.exe', '../../../MacOS/Electron', '../../../MacOS/Code'];
const DOWNLOAD_SITE = 'https://update.code.visualstudio.com/api/releases/stable';

const hasScreen = () => process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The `code` command. */
export function findLauncher() {
  return findProgram('code', 'code-insiders', 'codium') ?? (fs.existsSync(MAC_LAUNCHER) ? MAC_LAUNCHER : undefined);
}

/** The executable of an installed or downloaded VS Code, or undefined where none can be had or shown. */
export async function obtainExecutable() {
  if (!hasScreen()) return undefined;
  const launcher = findLauncher();
  const installed = (launcher ? EXECUTABLES : [])
    .map((file) => path.resolve(path.dirname(fs.realpathSync(launcher)), file))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  if (installed) return installed;
  try {
    // The download itself retries for minutes on a machine without internet.
    const response = await fetch(DOWNLOAD_SITE, { signal: AbortSignal.timeout(4000) });
    if (!response.ok) return undefined;
    const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
    return await downloadAndUnzipVSCode();
  } catch {
    return undefined;
  }
}

// Starts code-server on loopback and a headless Chromium, with a fresh profile.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { chromium, type Browser } from 'playwright-core';
import { inject } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';

const THEMES = { dark: 'Default Dark Modern', light: 'Default Light Modern', contrast: 'Default High Contrast' };
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'security.workspace.trust.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'editor.minimap.enabled': false,
  'git.enabled': false,
  'files.autoSave': 'off',
};
const SERVER_FLAGS = [
  '--bind-addr=127.0.0.1:0',
  '--disable-telemetry',
  '--disable-update-check',
  '--disable-workspace-trust',
  '--disable-getting-started-override',
  '--disable-proxy',
];
const BROWSER_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
/** Ends the server's own process group once its input closes, which also happens if the tests are killed. */
const TETHER = '("$@"; kill -KILL 0) & read _; kill -KILL 0';
export const PATIENCE_MS = 120_000;

export interface CodeServerOptions {
  /** The workspace's files, by name. */
  files?: Record<string, string | Uint8Array>;
  vsix?: string;
  theme?: keyof typeof THEMES;
  /** VS Code's user settings. */
  settings?: Record<string, unknown>;
  viewport?: { width: number; height: number };
}

function addressOf(server: ChildProcess) {
  return new Promise<string>((resolve, reject) => {
    let log = '';
    for (const stream of [server.stdout!, server.stderr!]) {
      stream.on('data', (text) => {
        const found = (log += text).match(/listening on http:\/\/(127\.0\.0\.1:\d+)\//);
        if (found) resolve(found[1]);
      });
    }
    server.on('close', () => reject(new Error(`code-server stopped:\n${log}`)));
  });
}

export async function startCodeServer({ files = {}, vsix, theme = 'dark', settings, viewport }: CodeServerOptions) {
  const installed = inject('codeServer')!;
  const home = scratchFolder();
  const write = (name: string, content: string | Uint8Array) => {
    fs.mkdirSync(path.dirname(path.join(home, name)), { recursive: true });
    fs.writeFileSync(path.join(home, name), content);
  };
  const folder = path.join(home, 'models');
  fs.mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) write(`models/${name}`, content);
  write('user/User/settings.json', JSON.stringify({ ...SETTINGS, 'workbench.colorTheme': THEMES[theme], ...settings }));
  write('config.yaml', 'auth: none\n');

  const env: NodeJS.ProcessEnv = { ...process.env, EXTENSIONS_GALLERY: '{}', TMPDIR: home };
  for (const kind of ['CONFIG', 'DATA', 'STATE', 'CACHE']) env[`XDG_${kind}_HOME`] = path.join(home, kind);
  // These would redirect the server.
  for (const name of ['PORT', 'CODE_SERVER_HOST', 'VSCODE_IPC_HOOK_CLI']) delete env[name];
  const args = [installed.entry, '--config', `${home}/config.yaml`, '--user-data-dir', `${home}/user`];
  args.push('--extensions-dir', `${home}/extensions`);

  let server: ChildProcess | undefined, ended: Promise<unknown> | undefined, browser: Browser | undefined;
  const close = async () => {
    await browser?.close();
    server?.stdin!.destroy();
    await ended;
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    if (vsix) await promisify(execFile)(process.execPath, [...args, '--install-extension', vsix], { env });
    server = spawn('sh', ['-c', TETHER, 'sh', process.execPath, ...args, ...SERVER_FLAGS], { env, detached: true });
    ended = once(server, 'exit');
    const host = await addressOf(server);
    browser = await chromium.launch({ executablePath: installed.browser, args: BROWSER_FLAGS });
    const page = await browser.newPage({ viewport: viewport ?? { width: 1280, height: 800 } });
    page.setDefaultTimeout(PATIENCE_MS);
    const open = (query: Record<string, string> = {}) =>
      page.goto(`http://${host}/?${new URLSearchParams({ folder, ...query })}`.replaceAll('+', '%20'));
    return { page, host, folder, open, close };
  } catch (error) {
    await close();
    throw error;
  }
}

// `npm start`: installs, builds, solves an example, and opens it in VS Code where that is installed.
import { findLauncher } from './vscode.mjs';
import { inProject, main, ROOT, run, runNode } from './project.mjs';

const EXAMPLE = 'examples/taxicab.mdp';

function openInEditor(launcher) {
  const args = ['--new-window', `--extensionDevelopmentPath=${ROOT}`, inProject('examples'), inProject(EXAMPLE)];
  // On Windows the launcher is a batch file, which only a shell can run.
  const shell = process.platform === 'win32';
  const quoted = (text) => (shell ? `"${text}"` : text);
  try {
    run(quoted(launcher), args.map(quoted), { shell, timeout: 60_000 });
    console.log(`\nOpened ${EXAMPLE} in VS Code. Click "Solve average" above its first line.`);
  } catch (error) {
    console.log(`\nVS Code did not open: ${error.message.trim()}`);
  }
}

await main(() => {
  runNode(['scripts/build.mjs', 'extension', 'server', 'worker', 'inspector', 'cli']);
  console.log(`$ mdp solve ${EXAMPLE}`);
  runNode(['dist/cli.cjs', 'solve', EXAMPLE]);
  const launcher = findLauncher();
  if (launcher) openInEditor(launcher);
  else console.log('\nVS Code was not found. `npm run package` makes a .vsix to install in it.');
});

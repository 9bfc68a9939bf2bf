import { commands, ViewColumn, window, workspace, type ExtensionContext } from 'vscode';
import { LANGUAGE_ID } from '../../language-server/protocol.js';

/** The texts of examples/ by file name. The build puts them in, since a web extension cannot list its folders. */
declare const MDP_EXAMPLES: Record<string, string>;

const FIRST = ['taxicab', 'inventory'];

async function pickExample(): Promise<string | undefined> {
  const items = [...new Set([...FIRST, ...Object.keys(MDP_EXAMPLES)])].map((label) => ({
    label,
    detail: /^\/\/\s*(.*)/.exec(MDP_EXAMPLES[label])?.[1],
  }));
  const picked = await window.showQuickPick(items, { title: 'New model from example', matchOnDetail: true });
  return picked?.label;
}

/** The walkthrough names its example, and wants it beside itself. */
async function newFromExample(named?: unknown): Promise<void> {
  const isNamed = typeof named === 'string' && Object.hasOwn(MDP_EXAMPLES, named);
  const name = isNamed ? named : await pickExample();
  if (!name) return;
  const document = await workspace.openTextDocument({ language: LANGUAGE_ID, content: MDP_EXAMPLES[name] });
  await window.showTextDocument(document, isNamed ? ViewColumn.Beside : ViewColumn.Active);
}

export function registerExamples(context: ExtensionContext): void {
  context.subscriptions.push(commands.registerCommand('mdp.newFromExample', newFromExample));
}

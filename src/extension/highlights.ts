import {
  DecorationRangeBehavior,
  OverviewRulerLane,
  ThemeColor,
  window,
  type ExtensionContext,
  type TextEditor,
} from 'vscode';
import { LANGUAGE_ID, type ModelStatus } from '../../language-server/protocol.js';
import type { Models } from './models.js';

/** A quick solve puts the same highlights back, so they stay this long after an edit rather than flicker. */
const LINGER_MS = 300;

/** Inlay hints are all one grey, so the names of the optimal actions get a colour as well. */
export function registerHighlights(context: ExtensionContext, models: Models): void {
  const decoration = window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor('diffEditor.insertedTextBackground'),
    outline: '1px solid',
    outlineColor: new ThemeColor('testing.iconPassed'),
    borderRadius: '2px',
    overviewRulerColor: new ThemeColor('testing.iconPassed'),
    overviewRulerLane: OverviewRulerLane.Left,
    rangeBehavior: DecorationRangeBehavior.ClosedClosed,
  });

  const timers = new Map<string, ReturnType<typeof setTimeout>>();

  async function update(editor: TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const ranges = document.languageId === LANGUAGE_ID ? await models.optimalNames(document.uri).catch(() => []) : [];
    // After an edit, its status asks again.
    if (document.version === version) editor.setDecorations(decoration, ranges);
  }

  function follow({ uri, phase }: ModelStatus): void {
    const editors = (): TextEditor[] =>
      window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri);
    const isBusy = phase === 'checking' || phase === 'solving';
    if (isBusy && timers.has(uri)) return;
    clearTimeout(timers.get(uri));
    const show = (): void => {
      timers.delete(uri);
      editors().forEach(update);
    };
    timers.set(uri, setTimeout(show, isBusy ? LINGER_MS : 0));
  }

  context.subscriptions.push(
    decoration,
    models.onDidChangeStatus(follow),
    window.onDidChangeVisibleTextEditors((editors) => editors.forEach(update)),
  );
}

// The panel's only link to the outside: messages to and from src/extension/inspector/panel.ts.
import type {
  Answer,
  HostMessage,
  Kind,
  PanelMessage,
  Params,
  Question,
} from '../../language-server/inspector/protocol.js';
import type { Progress } from '../../solver/progress.js';

declare function acquireVsCodeApi(): { postMessage(message: PanelMessage): void };

const vscode = acquireVsCodeApi();
let lastId = 0;

export function post(message: PanelMessage): void {
  vscode.postMessage(message);
}

/** Returns a function that stops listening. */
export function listen(listener: (message: HostMessage) => void): () => void {
  const receive = (event: MessageEvent<HostMessage>): void => listener(event.data);
  window.addEventListener('message', receive);
  return () => window.removeEventListener('message', receive);
}

/** Both are absent for a question that was cancelled, or overtaken by an edit. */
export interface Outcome<T> {
  readonly answer?: T;
  readonly error?: string;
}

export interface Asking<T> {
  readonly outcome: Promise<Outcome<T>>;
  cancel(isByUser: boolean): void;
}

export function ask<K extends Kind>(
  kind: K,
  params: Params<K>,
  onProgress?: (progress: Progress) => void,
): Asking<Answer<K>> {
  const id = ++lastId;
  const outcome = new Promise<Outcome<Answer<K>>>((resolve) => {
    const stop = listen((message) => {
      if (!('id' in message) || message.id !== id) return;
      if (message.type === 'progress') return onProgress?.(message.progress);
      stop();
      resolve(message.type === 'answer' ? { answer: message.answer as Answer<K> } : { error: message.message });
    });
  });
  post({ type: 'ask', id, question: { kind, params } as Question });
  return { outcome, cancel: (isByUser) => post({ type: 'cancel', id, isByUser }) };
}

import type { Uri } from 'vscode';
import {
  FILE_NEEDED,
  type Answer,
  type Kind,
  type OwnPolicy,
  type Params,
  type PolicyFile,
} from '../../../language-server/inspector/protocol.js';
import type { Models, QueryOptions } from '../models.js';

/** These share the solution that the marks in the text show. */
const NEED_SOLUTION: ReadonlySet<Kind> = new Set([
  'graph',
  'policySummary',
  'policyRows',
  'rowOfState',
  'policyMap',
  'pointInMap',
  'policyCsv',
  'stages',
  'simulate',
  'sweep',
]);

/** How long a question waits for the one before it. */
const TURN_MS = 500;

/** Carries the panel's questions to a worker. */
export class Questioner {
  private turn: Promise<unknown> = Promise.resolve();
  private file?: PolicyFile;

  constructor(private readonly models: Models) {}

  /** Keeps a saved policy for the workers, and returns what the panel needs to know of it. */
  keep(name: string, content: string): PolicyFile {
    this.file = { id: `${Date.now()} ${name}`, name, content };
    return { id: this.file.id, name };
  }

  /**
   * Questions take turns, so that they go to the one worker that has the model and the last results. Asked at once,
   * each would start a worker of its own. A slow one holds the others up only for a moment.
   */
  ask<K extends Kind>(
    uri: Uri,
    kind: K,
    params: Params<K>,
    options: Pick<QueryOptions, 'token' | 'onProgress'> = {},
  ): Promise<Answer<K>> {
    const answer = this.turn.then(() => this.send(kind, params, { ...options, uri, solve: NEED_SOLUTION.has(kind) }));
    this.turn = this.turn.then(() =>
      Promise.race([answer.catch(() => undefined), new Promise((resolve) => setTimeout(resolve, TURN_MS))]),
    );
    return answer;
  }

  private async send<K extends Kind>(kind: K, params: Params<K>, options: QueryOptions): Promise<Answer<K>> {
    try {
      return await this.models.query('inspect', { kind, params }, options);
    } catch (error) {
      const { own } = params as { own?: OwnPolicy };
      if ((error as Error).message !== FILE_NEEDED || own?.file?.id !== this.file?.id) throw error;
      return this.models.query('inspect', { kind, params: { ...params, own: { ...own, file: this.file } } }, options);
    }
  }
}

// What the server adds to the Language Server Protocol. Everything here is JSON.

export const LANGUAGE_ID = 'markov-decision-process';

/** Commands that the server executes, so that the lenses work in any editor. The first argument is the document's URI. */
export const Command = {
  /** A second argument gives the criterion, as written after `solve`. By default it is the last one used. */
  solve: 'mdp.lens.solve',
  /** Asks for a criterion, and solves. */
  chooseCriterion: 'mdp.lens.chooseCriterion',
  cancel: 'mdp.lens.cancel',
  /** Removes the marks, and stops solving as one types. */
  clear: 'mdp.lens.clear',
} as const;

export interface ModelStatus {
  readonly uri: string;
  /** `checked` has no errors and no solution. `failed` is a check or solve that gave no answer, as `message` says. */
  readonly phase: 'checking' | 'faulty' | 'checked' | 'solving' | 'solved' | 'failed';
  /** Rises whenever the model or its solution changes. */
  readonly revision: number;
  /** What is or would be solved, as written after `solve`. */
  readonly criterion: string;
  readonly message?: string;
}

/** The server sends a `ModelStatus` whenever it changes. */
export const STATUS_NOTIFICATION = 'mdp/status';

/** Runs a named query in a worker. Cancelling the request ends the worker. */
export const QUERY_REQUEST = 'mdp/query';

export interface QueryParams {
  readonly name: string;
  readonly params: unknown;
  /** The open model to ask about. The query waits until its text has been checked. */
  readonly uri?: string;
  /** Solves the model first, unless it is solved or faulty. */
  readonly solve?: boolean;
  /** The token of `$/progress` notifications, whose values are the solver's `Progress`. */
  readonly progressToken?: string;
}

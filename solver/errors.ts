import type { Policy } from './model/model.js';

/** The solver cannot vouch for an answer. The message says why, and what to try. */
export class UndecidedError extends Error {
  override readonly name: string = 'UndecidedError';
}

/** Floating point has come to a policy from which it cannot go on. Another start may avoid that one. */
export class UnsettledError extends UndecidedError {
  constructor(
    message: string,
    readonly policy: Policy,
  ) {
    super(message);
  }
}

/** The request makes no sense for this model, such as exact arithmetic on a model that uses `sqrt`. */
export class RequestError extends Error {
  override readonly name: string = 'RequestError';
}

import type { ModelOverview, OwnPolicy } from '../../language-server/inspector/protocol.js';

/** What each of the five views is given. */
export interface ViewProps {
  readonly model: ModelOverview;
  readonly selected: number;
  /** Selects the state, and moves the editor's cursor to it or to one of its actions. */
  readonly select: (state: number, choice?: number) => void;
  readonly own: OwnPolicy | undefined;
  readonly setOwn: (own: OwnPolicy | undefined) => void;
}

/** Up to this many states a long analysis starts by itself. Above, it waits to be asked for. */
export const SMALL_MODEL = 500;

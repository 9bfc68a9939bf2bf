import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { Answer, Kind, Params } from '../../language-server/inspector/protocol.js';
import type { Progress } from '../../solver/progress.js';
import { ask, post, type Asking, type Outcome } from './host.js';

/** The revision of the model that questions are about. While it is undefined, the last answers stay as they are. */
export const Revision = createContext<number | undefined>(undefined);

/** These are ended when their parameters change. Others run to their end, since ending one may cost its worker. */
const LONG: ReadonlySet<Kind> = new Set(['spectrum', 'trace', 'stopping', 'sweep', 'simulate']);

export interface Asked<T> extends Outcome<T> {
  /** While this is true, `answer` is that of an earlier question. */
  readonly isPending: boolean;
  readonly isCancelled: boolean;
  /** Whether `answer` is about an earlier text or criterion. */
  readonly isOutdated: boolean;
  readonly progress?: Progress;
  cancel(): void;
  retry(): void;
}

interface Run<T> {
  readonly asking: Asking<T>;
  isUnwanted?: boolean;
}

/** The outcome of the last question, which `key` names. */
interface Settled<T> extends Outcome<T> {
  readonly key?: string;
  readonly revision?: number;
}

/**
 * Asks again whenever the parameters or the model change, and not at all without parameters. One question is under
 * way at a time, so that quick scrolling or typing builds no queue.
 */
export function useAnswer<K extends Kind>(kind: K, params: Params<K> | undefined): Asked<Answer<K>> {
  const revision = useContext(Revision);
  const [attempt, setAttempt] = useState(0);
  const [settled, setSettled] = useState<Settled<Answer<K>>>({});
  const [progress, setProgress] = useState<Progress>();
  const running = useRef<Run<Answer<K>> | undefined>(undefined);
  const key = params && revision !== undefined ? JSON.stringify([revision, attempt, params]) : undefined;

  const abandon = (): void => {
    if (!running.current) return;
    running.current.isUnwanted = true;
    running.current.asking.cancel(false);
  };
  useEffect(() => abandon, [LONG.has(kind) ? key : revision]);
  useEffect(() => {
    if (key === undefined || key === settled.key || running.current) return;
    const run: Run<Answer<K>> = { asking: ask(kind, params!, setProgress) };
    running.current = run;
    void run.asking.outcome.then((outcome) => {
      running.current = undefined;
      setProgress(undefined);
      // A new object in any case, so that the next question is asked.
      setSettled((last) => (run.isUnwanted ? { ...last } : { ...outcome, key, revision }));
    });
  }, [key, settled]);

  const isPending = key !== undefined && key !== settled.key;
  return {
    answer: settled.answer,
    error: isPending ? undefined : settled.error,
    isPending,
    isCancelled: key !== undefined && !isPending && settled.answer === undefined && settled.error === undefined,
    isOutdated: settled.answer !== undefined && settled.revision !== revision,
    progress,
    cancel: () => running.current?.asking.cancel(true),
    retry() {
      post({ type: 'retry' });
      setAttempt(attempt + 1);
    },
  };
}

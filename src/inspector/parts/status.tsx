import type { ComponentChildren, JSX } from 'preact';
import type { Asked } from '../use-answer.js';

/** The progress or the failure of a question. Progress fades in late, so that a quick answer does not flicker. */
export function Status({ of: asked, doing }: { of: Asked<unknown>; doing: string }): JSX.Element | null {
  if (asked.isPending) {
    const { message, fraction } = asked.progress ?? {};
    return (
      <div class="progress" role="status">
        {fraction === undefined ? <progress key="endless" /> : <progress value={fraction} />}
        <span>{message ? `${doing}: ${message}` : `${doing}…`}</span>
        <button onClick={asked.cancel}>Cancel</button>
      </div>
    );
  }
  if (asked.error !== undefined) {
    return (
      <p class="banner error with-button" role="alert">
        <Message text={asked.error} />
        <button onClick={asked.retry}>Try again</button>
      </p>
    );
  }
  return asked.isCancelled ? (
    <Offer action="Start again" onAccept={asked.retry}>
      {doing} was cancelled.
    </Offer>
  ) : null;
}

/** A message of the server, which sets names in backquotes. */
export function Message({ text }: { text: string }): JSX.Element {
  return <span>{text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</span>;
}

/** Stands in for an analysis that waits to be asked for. */
export function Offer(props: { action: string; onAccept: () => void; children: ComponentChildren }): JSX.Element {
  return (
    <p class="notice">
      <span>{props.children}</span>
      <button class="primary" onClick={props.onAccept}>
        {props.action}
      </button>
    </p>
  );
}

/** The class of content that belongs to an earlier question. */
export function staleWhile(asked: Asked<unknown>): string {
  return asked.answer !== undefined && (asked.isPending || asked.isOutdated) ? 'stale' : '';
}

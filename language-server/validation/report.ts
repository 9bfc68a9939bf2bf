import { amount, counted } from '../text/wording.js';
import type { Diagnostic, DiagnosticCode, QuickFix, RelatedPlace, Severity, Span } from './diagnostic.js';

/** Of one code. Nobody reads more, and each costs a search for its fixes. */
const MAX_SHOWN = 1000;

export interface Finding {
  readonly message: string;
  /** An error by default. */
  readonly severity?: Severity;
  readonly related?: readonly RelatedPlace[];
  /** Asked when the whole model is known. */
  readonly fixes?: () => readonly QuickFix[];
  /** What else can have the same fault at the same place. */
  readonly noun?: string;
}

export interface Entry {
  readonly code: DiagnosticCode;
  readonly span: Span;
  finding: Finding;
  /** How many members of a family have the fault. */
  count: number;
  lastMember: number;
}

/** Collects diagnostics, one for each code and place however many members of a family share the fault. */
export class Report {
  hasError: boolean = false;
  private readonly byStart = new Map<number, Entry[]>();
  private readonly byCode = new Map<DiagnosticCode, Entry[]>();

  countOf(code: DiagnosticCode): number {
    return this.byCode.get(code)?.length ?? 0;
  }

  error(code: DiagnosticCode, span: Span, message: string): void {
    this.add(code, span, () => ({ message }));
  }

  /** Only the first member at fault is described. The others, told apart by their numbers, are counted. */
  add(code: DiagnosticCode, span: Span, describe: () => Finding, member: number = 0): Entry {
    const known = this.byStart.get(span.start)?.find((entry) => entry.code === code && entry.span.end === span.end);
    if (known) {
      if (known.lastMember !== member) known.count++;
      known.lastMember = member;
      return known;
    }
    const others = this.byCode.get(code);
    const finding = others && others.length >= MAX_SHOWN ? others[0].finding : describe();
    const entry = { code, span, finding, count: 1, lastMember: member };
    addTo(this.byStart, span.start, entry);
    addTo(this.byCode, code, entry);
    this.hasError ||= (entry.finding.severity ?? 'error') === 'error';
    return entry;
  }

  finish(): Diagnostic[] {
    const shown = [...this.byCode.values()].flatMap((entries) =>
      entries
        .slice(0, MAX_SHOWN)
        .map((entry, index) => diagnosticOf(entry, index === MAX_SHOWN - 1 ? entries.length - MAX_SHOWN : 0)),
    );
    return shown.sort((a, b) => a.span.start - b.span.start);
  }
}

function diagnosticOf({ code, span, finding, count }: Entry, hidden: number): Diagnostic {
  const { severity = 'error', related, noun } = finding;
  const fixes = finding.fixes?.() ?? [];
  let { message } = finding;
  if (noun && count > 1) message += ` The same goes for ${counted(count - 1, `more ${noun}`)}.`;
  if (hidden > 0) message += ` (Not shown: ${amount(hidden)} more of this kind.)`;
  return {
    code,
    severity,
    message,
    span: bare(span),
    ...(related && { related: related.map(({ span, message }) => ({ span: bare(span), message })) }),
    ...(fixes.length > 0 && { fixes }),
  };
}

/** A node of the program serves as its own span, but must not travel with it. */
export function bare({ start, end }: Span): Span {
  return { start, end };
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** A stretch of the text, in UTF-16 offsets, without its end. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Stable: scripts depend on them, and each has a heading in docs/diagnostics.md. */
export const DIAGNOSTIC_CODES = [
  'syntax',
  'unknown-name',
  'duplicate-name',
  'probability-range',
  'probability-sum',
  'probability-rounded',
  'no-state',
  'no-action',
  'target-range',
  'evaluation',
  'stop-infinite',
  'stop-unused',
  'criterion-range',
  'unreachable',
  'limit',
  'other-format',
] as const;
export type DiagnosticCode = (typeof DIAGNOSTIC_CODES)[number];

export type Severity = 'error' | 'warning' | 'hint';

/** Replaces the span, which may be empty. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** Edits that do not overlap, or an editor command, which gets the document's URI as its first argument. */
export type QuickFix =
  | { readonly title: string; readonly edits: readonly TextEdit[] }
  | { readonly title: string; readonly command: string; readonly arguments?: readonly string[] };

export interface RelatedPlace {
  readonly span: Span;
  readonly message: string;
}

/** Plain data, so that it crosses from a worker unchanged. */
export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly message: string;
  readonly span: Span;
  readonly related?: readonly RelatedPlace[];
  /** The most likely one first. */
  readonly fixes?: readonly QuickFix[];
}

export function hasError(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

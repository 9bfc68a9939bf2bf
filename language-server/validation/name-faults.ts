import { createState } from '../fixes/states.js';
import { replace } from '../fixes/edits.js';
import { completePair } from '../fixes/stop-clauses.js';
import type { Name, Pair, Program, StateBlock, StopClause, Target } from '../program/program.js';
import { writeName } from '../syntax/tokens.js';
import type { QuickFix } from './diagnostic.js';
import { Speller } from './nearest.js';
import type { Report } from './report.js';
import { counted, quote, writeMember } from './wording.js';

const PATTERN_RULE = "Write `*` for any; a name is a variable only if the clause's `when` uses it.";

/** Reports names that stand for nothing, or for two things. */
export class NameFaults {
  private readonly speller = new Speller();

  constructor(
    private readonly program: Program,
    private readonly report: Report,
  ) {}

  duplicate(name: Name, earlier: Name): void {
    this.report.add('duplicate-name', name, () => ({
      message: `${quote(name.text)} is declared twice. Rename or remove one of them.`,
      related: [{ span: earlier, message: 'The first declaration' }],
    }));
  }

  unknownValue(name: Name, kind: string, candidates: () => string[], advice?: string): void {
    const nearest = this.speller.nearest(name.text, candidates);
    const declaration = kind === 'function' ? `def ${name.text}(x) = …` : `const ${name.text} = …`;
    const next = nearest ? `Did you mean ${quote(nearest)}?` : (advice ?? `Declare it with ${quote(declaration)}.`);
    this.unknown(name, `There is no ${kind} ${quote(name.text)}. ${next}`, nearest);
  }

  unknownPatternArgument(name: Name, constants: () => string[]): void {
    this.unknownValue(name, 'constant', constants, PATTERN_RULE);
  }

  /** `block` is where a transition leads to it; `isValue` says that a constant or variable has this name. */
  unknownTarget({ name, arguments: given }: Target, block: StateBlock | undefined, isValue: boolean): void {
    const nearest = isValue ? undefined : this.nearestState(name, (arity) => arity === given.length);
    const family = block?.ranges.length === 1 ? block.name.text : 'family';
    const advice = isValue
      ? `To compute a target, name a member of a family, as in ${quote(writeMember(family, [name.text]))}.`
      : 'Declare it, or name another.';
    const canCreate = block && given.length === 0 && !isValue;
    this.unknownState(name, nearest, advice, () => (canCreate ? [createState(this.program, name.text, block)] : []));
  }

  /** A pair of two unknown names, such as `(i, j)` without a `when`, is one slip. */
  unknownPatterns(clause: StopClause, pair: Pair, unknown: readonly Pair['from'][]): void {
    const nearest = unknown.map(({ name, arguments: given }) =>
      this.nearestState(name!, (arity) => given.length === 0 || arity === given.length),
    );
    if (unknown.length < 2 || unknown.some((pattern, side) => nearest[side] || pattern.arguments.length > 0)) {
      return unknown.forEach(({ name }, side) => this.unknownState(name!, nearest[side], PATTERN_RULE));
    }
    const names = [...new Set(unknown.map(({ name }) => quote(writeName(name!.text))))].join(' or ');
    this.report.add('unknown-name', pair, () => ({
      message: `There is no state ${names}. ${PATTERN_RULE}`,
      fixes: () => completePair(this.program, clause, pair),
    }));
  }

  wrongArity(use: Pick<Target, 'start' | 'end' | 'name'>, given: number, parameters: readonly string[]): void {
    const usage = quote(writeMember(use.name.text, parameters));
    const message =
      parameters.length === 0
        ? `${usage} is a single state, so it takes no arguments.`
        : `${usage} takes ${counted(parameters.length, 'argument')}, but gets ${given || 'none'} here.`;
    this.report.error('target-range', use, message);
  }

  private nearestState(name: Name, fits: (arity: number) => boolean): string | undefined {
    const { states } = this.program;
    return this.speller.nearest(name.text, function* () {
      for (const { name, ranges } of states) if (fits(ranges.length)) yield name.text;
    });
  }

  private unknownState(name: Name, nearest: string | undefined, advice: string, more?: () => QuickFix[]): void {
    const written = nearest === undefined ? undefined : writeName(nearest);
    const next = written ? `Did you mean ${quote(written)}?` : advice;
    this.unknown(name, `There is no state ${quote(writeName(name.text))}. ${next}`, written, more);
  }

  private unknown(name: Name, message: string, nearest: string | undefined, more?: () => QuickFix[]): void {
    const change = nearest ? [{ title: `Change to ${quote(nearest)}`, edits: [replace(name, nearest)] }] : [];
    this.report.add('unknown-name', name, () => ({ message, fixes: () => [...change, ...(more?.() ?? [])] }));
  }
}

/** Checks what a caller hands in, who may have no compiler to do so, and puts it in the inner code's terms. */
import { counted, quote } from '../../language-server/text/wording.js';
import * as Q from '../../solver/arithmetic/rational.js';
import type { Criterion } from '../../solver/criterion.js';
import { RequestError } from '../../solver/errors.js';
import { stateName, type Policy as Choices, type Model as Inner } from '../../solver/model/model.js';
import { chosenCriterion, CRITERION_NAMES } from '../formats/criterion-choice.js';
import type { SourceFile } from '../formats/finding.js';
import type { OpenOptions } from '../formats/open.js';
import { INPUT_FORMATS } from '../formats/read/import.js';
import { readPolicy } from '../formats/read/policy.js';
import { listed } from '../formats/wording.js';
import { withModelErrors } from './tasks.js';
import type {
  EvaluateOptions,
  InputFile,
  LoadOptions,
  Policy,
  SimulateOptions,
  SolveOptions,
  Source,
} from './types.js';

type Options = SolveOptions & SimulateOptions;
type Rule = readonly [isRight: (value: unknown) => boolean, wanted: string];

const isExact = (value: unknown): boolean => /number|string/.test(typeof value) && !!Q.parse(String(value));
const oneOf = (...names: string[]): Rule => [(value) => names.includes(value as string), `one of ${listed(names)}`];
const ofType = (type: string): Rule => [(value) => typeof value === type && value !== null, `of type ${type}`];
const wholeFrom = (least: number): Rule => [
  (value) => Number.isSafeInteger(value) && (value as number) >= least,
  `a whole number from ${least} upwards`,
];

const RULES: Readonly<Record<keyof Options, Rule>> = {
  onProgress: ofType('function'),
  signal: [(value) => typeof (value as AbortSignal)?.throwIfAborted === 'function', 'an AbortSignal'],
  set: ofType('object'),
  format: oneOf(...INPUT_FORMATS),
  reward: ofType('string'),
  sense: oneOf('max', 'min'),
  until: [(value) => Array.isArray(value) && value.every((item) => typeof item === 'string'), 'an array of strings'],
  maxStates: wholeFrom(1),
  maxTransitions: wholeFrom(1),
  arithmetic: oneOf('exact', 'float'),
  criterion: oneOf(...CRITERION_NAMES),
  order: wholeFrom(-1),
  discount: [isExact, "a number such as 0.95 or '19/20'"],
  horizon: wholeFrom(1),
  stop: oneOf('howard', 'gauss-seidel', 'auto'),
  terms: wholeFrom(1),
  trace: ofType('boolean'),
  steps: wholeFrom(1),
  runs: wholeFrom(2),
  seed: wholeFrom(0),
};

/** A misspelt option would otherwise give the answer to another question. */
export function checkOptions(options: Options): void {
  if (typeof options !== 'object' || options === null) {
    throw new RequestError("The options must be an object, as in { criterion: 'average' }.");
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new RequestError(`There is no option ${quote(name)}. There are: ${listed(Object.keys(RULES), Infinity)}.`);
    }
    const [isRight, wanted] = RULES[name as keyof Options];
    if (value === undefined || isRight(value)) continue;
    throw new RequestError(`The option ${quote(name)} must be ${wanted}, not ${quote(String(value))}.`);
  }
}

export function criterionOf(options: EvaluateOptions): Criterion | undefined {
  const { discount } = options;
  return chosenCriterion({ ...options, discount: discount === undefined ? undefined : Q.parse(String(discount)) });
}

export function openOptionsOf({
  set,
  format,
  reward,
  sense,
  until,
  maxStates,
  maxTransitions,
}: LoadOptions): OpenOptions {
  const texts = set && Object.fromEntries(Object.entries(set).map(([name, value]) => [name, String(value)]));
  return { set: texts, format, reward, sense, until, maxStates, maxTransitions };
}

export function filesOf(source: Source): SourceFile[] {
  if (typeof source === 'string') {
    if (/^[^\s{]+\.\w+$/.test(source)) {
      throw new RequestError(`${quote(source)} looks like a file's name. Give its text, or { name, content }.`);
    }
    return [fileOf({ name: '<text>', content: source })];
  }
  if (Array.isArray(source) && source.length > 0) return source.map(fileOf);
  return [
    fileOf(source && 'P' in Object(source) ? { name: '<arrays>', content: jsonOf(source) } : (source as InputFile)),
  ];
}

function fileOf(file: InputFile): SourceFile {
  const { name, content } = file ?? {};
  if (typeof name === 'string' && typeof content === 'string')
    return { name, bytes: new TextEncoder().encode(content) };
  if (typeof name === 'string' && ArrayBuffer.isView(content)) return { name, bytes: content };
  throw new RequestError('Expected the text of a model, a file as { name, content }, or arrays as { P, R }.');
}

/** Arrays and policies go through the readers of their files, so that both are checked alike. */
function jsonOf(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    return typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item)) ? String(item) : item;
  });
}

export function choicesOf(model: Inner, policy: Policy): Choices {
  if (typeof policy !== 'object' || policy === null)
    throw new RequestError('Expected a policy: an action for each state.');
  if (Array.isArray(policy) && policy.length !== model.stateCount) {
    const sizes = `${counted(policy.length, 'action')}, but the model has ${counted(model.stateCount, 'state')}`;
    throw new RequestError(`The policy has ${sizes}.`);
  }
  const named = Array.isArray(policy)
    ? policy.map((action, state) => ({ name: stateName(model, state), action }))
    : policy;
  const file =
    'file' in named && typeof named.file === 'object' ? named.file : { name: '<policy>.json', content: jsonOf(named) };
  return withModelErrors(() => readPolicy(model, fileOf(file)));
}

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { ask } from '../host.js';
import { useAnswer } from '../use-answer.js';
import type { ViewProps } from '../view.js';

interface SegmentsProps<T> {
  readonly kind?: 'tab' | 'radio';
  readonly label: string;
  readonly value: T;
  readonly options: readonly (readonly [T, string])[];
  readonly onChange: (value: T) => void;
}

/** One of a few. It is one stop of the Tab key, and the arrow keys move within it. */
export function Segments<T>({ kind = 'radio', label, value, options, onChange }: SegmentsProps<T>): JSX.Element {
  const current = options.findIndex(([option]) => option === value);
  const move = (event: KeyboardEvent & { currentTarget: HTMLElement }): void => {
    const wanted = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    const index = (wanted + options.length) % options.length;
    event.preventDefault();
    onChange(options[index][0]);
    (event.currentTarget.children[index] as HTMLElement).focus();
  };
  return (
    <div role={kind === 'tab' ? 'tablist' : 'radiogroup'} aria-label={label} onKeyDown={move}>
      {options.map(([option, text], index) => (
        <button
          role={kind}
          {...{ [kind === 'tab' ? 'aria-selected' : 'aria-checked']: index === current }}
          tabIndex={index === current ? 0 : -1}
          onClick={() => onChange(option)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

interface StepperProps {
  readonly label: string;
  readonly value: number;
  readonly last: number;
  readonly onChange: (value: number) => void;
}

/** A whole number from 1 to `last`. */
export function Stepper({ label, value, last, onChange }: StepperProps): JSX.Element {
  const step = (text: string, name: string, to: number): JSX.Element => {
    const isPossible = to >= 1 && to <= last;
    return (
      <button
        aria-label={`${name} ${label.toLowerCase()}`}
        aria-disabled={!isPossible}
        onClick={() => isPossible && onChange(to)}
      >
        {text}
      </button>
    );
  };
  return (
    <span class="stepper">
      {step('‹', 'Previous', value - 1)}
      {step('›', 'Next', value + 1)}
      {last > 2 && (
        <input
          type="range"
          aria-label={label}
          min={1}
          max={last}
          value={value}
          onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
        />
      )}
      <strong>
        {label} {value} of {last}
      </strong>
    </span>
  );
}

/** Shows the selected state, and selects the one whose name is typed. */
export function StateField({ selected, select }: Pick<ViewProps, 'selected' | 'select'>): JSX.Element {
  const name = useAnswer('nameOfState', { state: selected }).answer ?? '';
  const [typed, setTyped] = useState<{ text: string; isUnknown?: boolean }>();
  useEffect(() => setTyped(undefined), [name]);
  const find = async (text: string): Promise<void> => {
    const { answer } = await ask('findState', { name: text }).outcome;
    setTyped(typeof answer === 'number' ? undefined : { text, isUnknown: true });
    if (typeof answer === 'number') select(answer);
  };
  return (
    <label>
      State
      <input
        class="name"
        value={typed?.text ?? name}
        spellcheck={false}
        aria-invalid={typed?.isUnknown}
        onInput={(event) => setTyped({ text: event.currentTarget.value })}
        onChange={(event) => void find(event.currentTarget.value)}
      />
      {typed?.isUnknown && (
        <span class="wrong" role="alert">
          no such state
        </span>
      )}
    </label>
  );
}

import type { JSX } from 'preact';

interface FieldProps {
  readonly label: string;
  readonly value: string;
  /** What an empty field stands for. */
  readonly placeholder?: string;
  readonly onInput: (value: string) => void;
}

export function Field({ label, value, placeholder, onInput }: FieldProps): JSX.Element {
  return (
    <label>
      {label}
      <input
        class="number"
        spellcheck={false}
        {...{ value, placeholder }}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </label>
  );
}

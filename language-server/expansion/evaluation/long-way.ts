import { wordsOf, Cells, type Value } from './cells.js';
import { asFault, FOLLOW_ON } from './fault.js';
import { Inexact } from './inexact.js';
import { Op, type Instruction, type Operation } from './instruction.js';

/** Remembered results may take this many words, counting a few for each entry. */
const MAX_REMEMBERED = 1_000_000;

/** Applies an operation to values as objects, where the machine has no short cut for them. */
export class LongWay {
  private readonly remembered = new Map<Operation, Map<string, Value>>();
  private rememberedWords: number = 0;

  constructor(private readonly registers: Cells) {}

  /** Returns the number of steps that the work counts for. */
  perform(instruction: Instruction): number {
    const { operation, operands, to } = instruction;
    const values = operands.map(({ register }) => this.registers.get(register));
    let result: Value;
    try {
      result = operation!.apply(...values);
    } catch (thrown) {
      const fault = asFault(thrown);
      if (fault !== FOLLOW_ON)
        fault.place = typeof fault.place === 'number' ? operands[fault.place].span : instruction.span;
      throw fault;
    }
    if (instruction.op === Op.Recall) this.remember(instruction, result);
    this.registers.set(to, result);
    return stepsFor(instruction.op === Op.Recall ? [result, result] : values, result);
  }

  /** Writes the result if it is known already. A family asks for the same few terms of a distribution in each state. */
  recall(instruction: Instruction): boolean {
    const known = this.remembered.get(instruction.operation!)?.get(this.keyOf(instruction));
    if (known) this.registers.set(instruction.to, known);
    return known !== undefined;
  }

  private remember(instruction: Instruction, result: Value): void {
    const key = this.keyOf(instruction);
    if (key.includes('NaN')) return;
    this.rememberedWords += 16 + words(result);
    if (this.rememberedWords > MAX_REMEMBERED) {
      this.remembered.clear();
      this.rememberedWords = 0;
    }
    const results = this.remembered.get(instruction.operation!) ?? new Map<string, Value>();
    this.remembered.set(instruction.operation!, results.set(key, result));
  }

  /** Has NaN in it where an operand is boxed, and is then no key. */
  private keyOf({ operands }: Instruction): string {
    const { top, bottom } = this.registers;
    let key = '';
    for (const { register } of operands) key += `${top[register]}/${bottom[register]} `;
    return key;
  }
}

function words(value: Value | undefined): number {
  return typeof value !== 'object' || value instanceof Cells || value instanceof Inexact ? 1 : wordsOf(value);
}

/** Long numbers count by their length, and by its square where a greatest common divisor is taken, so that steps bound time and memory. */
function stepsFor(values: readonly Value[], result: Value): number {
  const [a, b] = [words(values[0]), words(values[1])];
  const isFraction = (value: Value): boolean => typeof value === 'object' && 'd' in value && value.d !== 1n;
  const reduces = isFraction(result) || values.some(isFraction);
  return 4 + ((a + b + words(result)) >> 1) + (reduces ? 4 * Math.min(a, b) + ((a * b) >> 5) : (a * b) >> 8);
}

import { IntegerList } from '../../solver/model/growing.js';
import { NumbersBuilder } from '../../solver/model/numbers.js';
import type { Budget } from './budget.js';
import { bytesOf, Cells, wordsOf } from './evaluation/cells.js';
import type { Real } from './evaluation/inexact.js';
import * as quick from './evaluation/quick.js';
import * as R from './evaluation/reals.js';

/** Cell 0 of the row is for scratch. */
const FIRST = 1;

/** Collects the transitions of one choice after another into the model's columns, one for each target. */
export class RowWriter {
  readonly target: IntegerList;
  readonly probability: NumbersBuilder;
  readonly reward: NumbersBuilder;
  isExact: boolean = true;
  /** The probabilities of the row under way. */
  private readonly row = new Cells();
  /** For each state, the last transition to it. */
  private readonly lastArrival: Int32Array;

  constructor(
    private readonly budget: Budget,
    stateCount: number,
    room: { choices: number; transitions: number },
  ) {
    this.target = new IntegerList(room.transitions);
    this.probability = new NumbersBuilder(room.transitions);
    this.reward = new NumbersBuilder(room.choices);
    this.lastArrival = new Int32Array(stateCount);
    this.row.allocate();
    for (const { large } of [this.probability, this.reward]) {
      let [weighed, bytes] = [0, 0];
      budget.holders.push(() => {
        while (weighed < large.length) bytes += 2 * bytesOf(large[weighed++]);
        return bytes;
      });
    }
  }

  /** Forgets a row that was not finished. */
  begin(): void {
    this.target.length = this.probability.length;
    this.row.length = FIRST;
  }

  add(state: number, registers: Cells, probability: number): void {
    const { row, target } = this;
    const last = this.lastArrival[state];
    if (last < this.probability.length || last >= target.length || target.items[last] !== state) {
      this.lastArrival[state] = target.length;
      target.push(state);
      row.copy(row.allocate(), registers, probability);
      return;
    }
    const cell = FIRST + last - this.probability.length;
    row.copy(0, registers, probability);
    if (!quick.add(row, cell, cell, 0, 1)) this.setLong(cell, R.add(row.get(cell) as Real, row.get(0) as Real));
  }

  divideBy(sum: Real): void {
    const { row } = this;
    row.set(0, sum);
    for (let cell = FIRST; cell < row.length; cell++) {
      if (!quick.divide(row, cell, cell, 0)) this.setLong(cell, R.divide(row.get(cell) as Real, sum));
    }
  }

  finish(registers: Cells, reward: number): void {
    const { row, probability } = this;
    for (let cell = FIRST; cell < row.length; cell++) if (!row.store(cell, probability)) this.isExact = false;
    if (!registers.store(reward, this.reward)) this.isExact = false;
  }

  private setLong(cell: number, number: Real): void {
    this.row.set(cell, number);
    if ('d' in number) this.budget.spend(64 * wordsOf(number));
  }
}

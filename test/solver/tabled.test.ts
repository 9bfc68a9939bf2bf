import { expect, test } from 'vitest';
import * as Q from '../../solver/arithmetic/rational.js';
import { exactValues } from '../../solver/model/numbers.js';
import { TabledBuilder, tabledExact, tabledValue, untabled } from '../../solver/model/tabled.js';

function tabled(numbers) {
  const builder = new TabledBuilder();
  for (const number of numbers) builder.push(number);
  return builder.finish();
}

test.each([
  [256, 1],
  [257, 2],
  [2 ** 15, 2],
  [2 ** 15 + 1, 4],
  [70_000, 4],
])('%i different numbers, each twice, come back from slots of %i bytes', (count, bytes) => {
  const numbers = Array.from({ length: 2 * count }, (_, index) => Q.of(1 + (index % count), 100_003));
  const column = tabled(numbers);
  expect(numbers.findIndex((number, index) => !Q.equals(tabledExact(column, index), number))).toBe(-1);
  expect(column.slot.BYTES_PER_ELEMENT).toBe(bytes);
  if (count <= 2 ** 15) expect(column.table.value).toHaveLength(count);
});

test('numbers that round to the same double stay apart', () => {
  const third = Q.of(1, 3);
  const numbers = [third, Q.add(third, Q.of(1n, 10n ** 40n)), Q.subtract(third, Q.of(1n, 10n ** 40n)), third];
  const builder = new TabledBuilder();
  for (const number of numbers) builder.push(number);
  builder.pushInexact(1 / 3);
  builder.repeat(1);
  const column = builder.finish();
  expect(Array.from(column.slot, (_, index) => tabledValue(column, index))).toEqual(Array(6).fill(1 / 3));
  expect([...exactValues(untabled(column))]).toEqual([...numbers, Q.fromDouble(1 / 3), numbers[1]]);
});

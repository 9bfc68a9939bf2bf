// Layers hide the shape of a grid, and make a long queue too long to see. Such states are set out in cells instead.
import type { GraphState } from '../../../language-server/inspector/protocol.js';
import type { Elements } from './elements.js';
import { around, moved, overlap, type Box, type Point } from './geometry.js';

/** A shorter chain fits in one line. */
const SHORTEST_FOLDED = 9;
const WAYS: readonly Point[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [-1, 1],
  [1, 1],
  [-1, -1],
  [1, -1],
].map(([x, y]) => ({ x, y }));
/** How far a stub lies towards the next cell. */
const STUB_REACH = 0.72;

const keyOf = ({ x, y }: Point): string => `${x},${y}`;

function ranksOf(values: readonly number[]): number[] {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  return values.map((value) => sorted.indexOf(value));
}

/** The first parameter rises to the right, and the second upwards. */
function byArguments(states: readonly GraphState[]): Point[] {
  const [columns, rows] = [0, 1].map((axis) => ranksOf(states.map(({ point }) => point![axis])));
  return columns.map((x, index) => ({ x, y: -rows[index] }));
}

/** Rows that run to the right and to the left in turn. */
function folded(count: number): Point[] {
  const columns = Math.ceil(Math.sqrt(0.7 * count));
  return Array.from({ length: count }, (_, index) => {
    const [y, along] = [Math.floor(index / columns), index % columns];
    return { x: y % 2 === 0 ? along : columns - 1 - along, y };
  });
}

/** Undefined unless every arrow leads to a neighbouring cell. */
function stateCells(states: readonly GraphState[], { links }: Elements): Point[] | undefined {
  const inner = links.filter(({ to }) => to < states.length);
  if (states.every(({ point }) => point)) {
    const cells = byArguments(states);
    const isShort = (from: Point, to: Point): boolean => Math.abs(from.x - to.x) <= 1 && Math.abs(from.y - to.y) <= 1;
    const isOneFamily = new Set(cells.map(keyOf)).size === cells.length;
    return isOneFamily && inner.every(({ from, to }) => isShort(cells[from], cells[to])) ? cells : undefined;
  }
  const isChain = inner.every(({ from, to }) => Math.abs(to - from) <= 1);
  return isChain && states.length >= SHORTEST_FOLDED ? folded(states.length) : undefined;
}

/** A class is drawn as a box, which must hold no other state. */
function surroundsStranger(cells: readonly Point[], isMember: (index: number) => boolean): boolean {
  const boxes = cells.map((cell): Box => ({ ...cell, width: 1, height: 1 }));
  const area = around(
    boxes.filter((_, index) => isMember(index)),
    0,
  );
  return boxes.some((box, index) => !isMember(index) && overlap(box, area));
}

/** A column and a row for each vertex, where the states form a grid or a long chain. */
export function cellsOf(elements: Elements): Point[] | undefined {
  const { vertices, links, classes } = elements;
  if (vertices.some(({ role }) => role === 'action')) return undefined;
  const states = vertices.flatMap(({ state }) => state ?? []);
  const cells = stateCells(states, elements);
  if (!cells || classes.some((_, k) => surroundsStranger(cells, (index) => states[index].recurrentClass === k)))
    return undefined;
  const taken = new Set(cells.map(keyOf));
  for (const { from, to, arc } of links.filter(({ to }) => to >= states.length)) {
    const [here, there] = [states[from].point, arc?.towards];
    const wanted = here && there ? [{ x: Math.sign(there[0] - here[0]), y: Math.sign(here[1] - there[1]) }] : [];
    const way = [...wanted, ...WAYS].find((way) => !taken.has(keyOf(moved(cells[from], way, 1))));
    if (!way) return undefined;
    taken.add(keyOf(moved(cells[from], way, 1)));
    cells[to] = moved(cells[from], way, STUB_REACH);
  }
  return cells;
}

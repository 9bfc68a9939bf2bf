// The policy as a picture. Neighbouring rows or columns with the same actions merge into a band, which loses nothing.
import { nameOf } from '../../solver/model/names.js';
import { actionRanks } from './action-order.js';
import { shownPolicy, type ShownPolicy } from './policy.js';
import type { Answer, AxisPoint, MapAxis, MapView, Params, PolicyMap } from './protocol.js';
import { allStates, familyGrid, type GridAxis } from './state-grid.js';
import { checkState, type Inspected } from './subject.js';

/** More bands than these would be thinner than a pixel or two. */
const MOST_BANDS = { alone: 600, crossed: 250 };

/** Line k of an axis covers its members from `start(k)` up to `start(k + 1)`: one, or a run of stages. */
interface Axis extends GridAxis {
  readonly lineCount: number;
  start(line: number): number;
  readonly selected: number;
}

interface Plane {
  readonly title: string;
  readonly x: Axis;
  readonly y?: Axis;
  /** The action in a column and a row, or −1. */
  actionAt(column: number, row: number): number;
  pointAt(x: number, y: number): Answer<'pointInMap'>;
}

function axisOf(axis: GridAxis, selected: number): Axis {
  return { ...axis, lineCount: axis.size, start: (line) => line, selected };
}

function planeOf({ model, solution: { stages }, policy }: ShownPolicy, view: MapView): Plane | undefined {
  checkState(model, view.state);
  if (stages && view.byStage) {
    const { title, x, states } = familyGrid(model, view.state, 1) ?? allStates(model);
    const size = stages.at(-1)!.to;
    const start = (run: number): number => (run < stages.length ? stages[run].from - 1 : size);
    return {
      title: `Action by stage in ${title}`,
      x: {
        name: 'stage',
        size,
        label: (stage) => `${stage + 1}`,
        lineCount: stages.length,
        start,
        selected: (view.stage ?? 1) - 1,
      },
      y: axisOf(x, states.indexOf(view.state)),
      actionAt: (run, row) => model.action[stages[run].policy[states[row]]],
      pointAt: (stage, row) => ({ state: states[row], stage: stage + 1 }),
    };
  }
  const grid = familyGrid(model, view.state, 2);
  if (!grid) return undefined;
  const { title, x, y, states } = grid;
  const selected = states.indexOf(view.state);
  return {
    title: `Action in ${title}`,
    x: axisOf(x, selected % x.size),
    y: y && axisOf(y, Math.floor(selected / x.size)),
    actionAt: (column, row) =>
      states[row * x.size + column] < 0 ? -1 : model.action[policy[states[row * x.size + column]]],
    pointAt: (column, row) => (states[row * x.size + column] < 0 ? null : { state: states[row * x.size + column] }),
  };
}

interface Bands {
  /** The first line of each band. */
  readonly lines: readonly number[];
  readonly isSampled: boolean;
}

function bandsAlong(
  lineCount: number,
  length: number,
  most: number,
  actionAt: (line: number, along: number) => number,
): Bands {
  const lines = [0];
  for (let line = 1; line < lineCount && lines.length <= most; line++) {
    let along = 0;
    while (along < length && actionAt(line, along) === actionAt(line - 1, along)) along++;
    if (along < length) lines.push(line);
  }
  if (lines.length <= most) return { lines, isSampled: false };
  return { lines: Array.from({ length: most }, (_, band) => Math.floor((band * lineCount) / most)), isSampled: true };
}

function bandsOf({ x, y, actionAt }: Plane): [columns: Bands, rows: Bands] {
  const [rowCount, most] = y ? [y.lineCount, MOST_BANDS.crossed] : [1, MOST_BANDS.alone];
  return [
    bandsAlong(x.lineCount, rowCount, most, actionAt),
    bandsAlong(rowCount, x.lineCount, most, (row, column) => actionAt(column, row)),
  ];
}

function describeAxis({ name, size, label, start, selected }: Axis, { lines }: Bands): MapAxis {
  const starts = [...lines.map(start), size];
  const band = starts.findLastIndex((first) => first <= selected);
  return {
    name,
    bands: lines.map((_, k) => ({
      from: label(starts[k]),
      to: label(starts[k + 1] - 1),
      count: starts[k + 1] - starts[k],
    })),
    selected: band in lines ? { band, member: selected - starts[band] } : undefined,
  };
}

export function policyMap(view: MapView, subject: Inspected): PolicyMap | null {
  const shown = shownPolicy(view, subject);
  const plane = planeOf(shown, view);
  if (!plane) return null;
  const [columns, rows] = bandsOf(plane);
  const cells = rows.lines.flatMap((row) => columns.lines.map((column) => plane.actionAt(column, row)));
  const ranks = actionRanks(shown.model);
  const used = [...new Set(cells)].filter((action) => action >= 0).sort((a, b) => ranks[a] - ranks[b]);
  const indexOf = new Map(used.map((action, index) => [action, index]));
  return {
    title: plane.title,
    x: describeAxis(plane.x, columns),
    y: plane.y && describeAxis(plane.y, rows),
    actions: used.map((action) => nameOf(shown.model.actionNames, action)),
    cells: cells.map((action) => indexOf.get(action) ?? -1),
    isSampled: columns.isSampled || rows.isSampled,
  };
}

export function pointInMap(params: Params<'pointInMap'>, subject: Inspected): Answer<'pointInMap'> {
  const plane = planeOf(shownPolicy(params, subject), params);
  if (!plane) return null;
  const [columns, rows] = bandsOf(plane);
  const indexOf = (axis: Axis, { lines }: Bands, { band, member }: AxisPoint): number =>
    axis.start(lines[band]) + member;
  return plane.pointAt(indexOf(plane.x, columns, params.x), plane.y && params.y ? indexOf(plane.y, rows, params.y) : 0);
}

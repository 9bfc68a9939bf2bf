import { stateName, type Model } from '../../solver/model/model.js';
import { argumentsOf, type FamilyNames } from '../../solver/model/names.js';
import { Latest } from './latest.js';

export interface GridAxis {
  readonly name: string;
  readonly size: number;
  label(index: number): string;
}

/** Some states, set out along one or two axes. */
export interface StateGrid {
  /** Such as `cell(x, y, 3)`. */
  readonly title: string;
  readonly x: GridAxis;
  readonly y?: GridAxis;
  /** Row by row, with −1 where there is no state. */
  readonly states: Int32Array;
}

/** A family that fills less of its rectangle than this is no use as a map, and could take any amount of memory. */
const LEAST_DENSITY = 0.05;
const SMALL_GRID = 40_000;
const grids = new Latest<StateGrid | undefined>();

export function allStates(model: Model): StateGrid {
  const x = { name: 'state', size: model.stateCount, label: (state: number) => stateName(model, state) };
  return { title: 'each state', x, states: Int32Array.from({ length: model.stateCount }, (_, state) => state) };
}

/**
 * The family of a state over its first one or two parameters, with the others as in that state. For a single state,
 * the first family of the model stands in.
 */
export function familyGrid(model: Model, state: number, dimensions: 1 | 2): StateGrid | undefined {
  const names = model.stateNames;
  if (names.kind !== 'families') return undefined;
  const hasParameters = (family: number): boolean => names.families[family].parameters.length > 0;
  const member = hasParameters(names.family[state]) ? state : names.family.findIndex(hasParameters);
  if (member < 0) return undefined;
  const key = [names.families[names.family[member]].name, dimensions, argumentsOf(names, member).slice(dimensions)];
  return grids.get(model, key, () => sliceThrough(names, model.stateCount, member, dimensions));
}

function sliceThrough(
  names: FamilyNames,
  stateCount: number,
  member: number,
  dimensions: number,
): StateGrid | undefined {
  const { name, parameters } = names.families[names.family[member]];
  const argument = (state: number, position: number): number =>
    names.arguments.value[names.argumentStart[state] + position];
  // One family may be declared in several blocks, each with its own names for the parameters.
  const isSameFamily = names.families.map(
    (other) => other.name === name && other.parameters.length === parameters.length,
  );
  const members = Int32Array.from({ length: stateCount }, (_, state) => state).filter(
    (state) =>
      isSameFamily[names.family[state]] &&
      parameters.every((_, k) => k < dimensions || argument(state, k) === argument(member, k)),
  );
  const [x, y] = parameters.slice(0, dimensions).map((parameter, position) => {
    const exampleOf = new Map<number, number>();
    for (const state of members) exampleOf.set(argument(state, position), state);
    const values = Float64Array.from(exampleOf.keys()).sort();
    const indexOf = new Map(Array.from(values, (value, index) => [value, index]));
    return {
      name: parameter,
      size: values.length,
      label: (index: number) => argumentsOf(names, exampleOf.get(values[index])!)[position],
      indexOf: (state: number) => indexOf.get(argument(state, position))!,
    };
  });
  const size = x.size * (y?.size ?? 1);
  if (members.length < 2 || (size > SMALL_GRID && members.length < LEAST_DENSITY * size)) return undefined;
  const states = new Int32Array(size).fill(-1);
  for (const state of members) states[(y?.indexOf(state) ?? 0) * x.size + x.indexOf(state)] = state;
  const shown = argumentsOf(names, member).map((text, position) =>
    position < dimensions ? parameters[position] : text,
  );
  return { title: `${name}(${shown.join(', ')})`, x, y, states };
}

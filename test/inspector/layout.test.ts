import { instance } from '@viz-js/viz';
import fs from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import type { GraphActions } from '../../language-server/inspector/protocol.js';
import { elementsOf } from '../../src/inspector/graph/elements.js';
import { overlap } from '../../src/inspector/graph/geometry.js';
import { layoutsOf, type Layout } from '../../src/inspector/graph/layout.js';
import { inspect, readCase, readExample } from '../language-server/inspector/inspect.js';

// A font whose letters are all 7 pixels wide.
const ruler = { measureText: ({ length }: string) => ({ width: 7 * length }) };
vi.stubGlobal('document', { createElement: () => ({ getContext: () => ruler }) });
vi.stubGlobal('getComputedStyle', () => ({}));
const graphviz = await instance();

const layoutsFor = (text: string, actions: GraphActions, centre = 0, reach = 1) =>
  layoutsOf(graphviz, elementsOf(inspect(text)('graph', { centre, reach, actions })));

function expectTidy({ nodes, edges, classes, width, height }: Layout) {
  expect(width * height).toBeLessThan(Infinity);
  expect(nodes.filter((node) => nodes.some((other) => other !== node && overlap(node, other)))).toEqual([]);
  for (const { from, to, points, tip, label, labelAt } of edges) {
    expect(overlap({ ...points[0], width: 6, height: 6 }, nodes[from])).toBe(true);
    expect(overlap({ ...(tip ?? points.at(-1)!), width: 6, height: 6 }, nodes[to])).toBe(true);
    const hidden = label && nodes.find((node) => overlap({ ...labelAt!, width: 7 * label.length, height: 9 }, node));
    expect(hidden).toBeFalsy();
  }
  classes.forEach((area, index) => {
    const states = nodes.filter(({ role }) => role === 'state');
    expect(states.map((node) => overlap(node, area))).toEqual(
      states.map(({ state }) => state!.recurrentClass === index),
    );
  });
}

describe('the layout of a graph', () => {
  const examples = fs.readdirSync('examples').flatMap((file) => /^(.*)\.mdp$/.exec(file)?.[1] ?? []);

  it.each(examples)('of %s has no overlap, and each arrow joins its ends', (name) => {
    for (const actions of ['all', 'chosen'] as const) layoutsFor(readExample(name), actions).forEach(expectTidy);
  });

  it('is tidy with a trap, and in the middle of a large model', () => {
    for (const actions of ['all', 'chosen'] as const) {
      layoutsFor(readCase('invalid/trap-of-one-policy'), actions).forEach(expectTidy);
      layoutsFor(readExample('service-rate'), actions, 250, 3).forEach(expectTidy);
      layoutsFor(readExample('grid').replace('N = 6', 'N = 12'), actions, 66, 3).forEach(expectTidy);
    }
  });

  it('is tidy for the most tangled model that is drawn whole', () => {
    const text = `state s(n in 0..59) { action go -> s(mod(n * n * k + 7 * k + n, 60)) : 1/6 for k in 1..6 }`;
    layoutsFor(text, 'chosen').forEach(expectTidy);
  });

  it('sets a grid out by its parameters', () => {
    const [{ nodes }] = layoutsFor(readExample('grid'), 'chosen');
    const [corner, east, north] = ['cell(0,0)', 'cell(1,0)', 'cell(0,1)'].map((name) =>
      nodes.find(({ label }) => label === name)!,
    );
    expect([Math.sign(east.x - corner.x), Math.sign(north.y - corner.y)]).toEqual([1, -1]);
    expect([east.y === corner.y, north.x === corner.x]).toEqual([true, true]);
  });

  it('folds a long queue into rows', () => {
    const [{ width, height }] = layoutsFor(readExample('service-rate').replace('N = 500', 'N = 39'), 'chosen');
    expect(Math.max(width / height, height / width)).toBeLessThan(2);
  });
});

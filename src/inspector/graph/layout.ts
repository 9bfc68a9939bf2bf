// Graphviz places the elements and routes the links. It is given sizes only, and none of the user's text.
import type { Graph, Viz } from '@viz-js/viz';
import { textWidth } from '../parts/text.js';
import type { Size } from '../parts/use-size.js';
import type { Elements, Link, Vertex } from './elements.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are its centre. */
export interface Box extends Point, Size {}

export interface GraphNode extends Vertex, Point {}

export interface GraphEdge extends Link {
  /** The start of a Bézier curve, and three more points for each of its pieces. */
  readonly points: readonly Point[];
  /** Of the arrow that follows the curve. */
  readonly tip?: Point;
  readonly labelAt?: Point;
}

export interface Layout extends Size {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly classes: readonly (Box & { readonly label: string })[];
}

/** The part of Graphviz's JSON that is read. Each position is `x,y`, with y upwards. */
interface Placed {
  readonly bb: string;
  readonly objects: readonly { name: string; pos?: string; bb?: string }[];
  readonly edges?: readonly { id: string; pos: string; lp?: string }[];
}

const POINTS_PER_INCH = 72;
const MARGIN = 8;
/** Graphviz knows the width of this font's letters. */
const FILLER = { fontname: 'Courier', fontsize: 10 };

/** A label that takes as much room as the text will. */
function filler(text: string): string {
  return 'x'.repeat(Math.ceil(textWidth(text, 11) / (0.6 * FILLER.fontsize)) + 1);
}

function graphOf({ vertices, links, classes }: Elements, rankdir: 'LR' | 'TB'): Graph {
  const names = (index: number): { name: string }[] =>
    vertices.flatMap(({ state }, vertex) => (state?.recurrentClass === index ? { name: `v${vertex}` } : []));
  return {
    // The limits keep a dense graph quick.
    graphAttributes: { rankdir, nodesep: 0.2, ranksep: 0.3, nslimit: 4, mclimit: 0.5, ...FILLER },
    nodeAttributes: { fixedsize: true, label: '' },
    edgeAttributes: { arrowsize: 0.85, ...FILLER },
    nodes: vertices.map(({ width, height, isOval }, index) => ({
      name: `v${index}`,
      attributes: {
        width: width / POINTS_PER_INCH,
        height: height / POINTS_PER_INCH,
        shape: isOval ? 'ellipse' : 'box',
      },
    })),
    edges: links.map(({ from, to, label, arc }, index) => ({
      tail: `v${from}`,
      head: `v${to}`,
      attributes: { id: index, ...(label && { label: filler(label) }), ...(!arc && { dir: 'none', weight: 4 }) },
    })),
    subgraphs: classes.map((_, index) => ({
      name: `cluster${index}`,
      graphAttributes: { label: filler('recurrent'), margin: 10 },
      nodes: names(index),
    })),
  };
}

function layoutFrom({ bb, objects, edges = [] }: Placed, { vertices, links, classes }: Elements): Layout {
  const [left, bottom, right, top] = bb.split(',').map(Number);
  const pointOf = (text: string): Point => {
    const [x, y] = text.split(',').slice(-2).map(Number);
    return { x: x - left + MARGIN, y: top - y + MARGIN };
  };
  const boxOf = (text: string): Box => {
    const [x0, y0, x1, y1] = text.split(',').map(Number);
    return { ...pointOf(`${(x0 + x1) / 2},${(y0 + y1) / 2}`), width: x1 - x0, height: y1 - y0 };
  };
  const named = new Map(objects.map((object) => [object.name, object]));
  return {
    width: right - left + 2 * MARGIN,
    height: top - bottom + 2 * MARGIN,
    nodes: vertices.map((vertex, index) => ({ ...vertex, ...pointOf(named.get(`v${index}`)!.pos!) })),
    edges: edges.map(({ id, pos, lp }) => {
      const points = pos.split(' ').map(pointOf);
      const tip = pos.startsWith('e') ? points.shift() : undefined;
      return { ...links[Number(id)], points, tip, labelAt: lp === undefined ? undefined : pointOf(lp) };
    }),
    classes: classes.map((label, index) => ({ ...boxOf(named.get(`cluster${index}`)!.bb!), label })),
  };
}

/** The scale at which the whole drawing fits. */
export function fit(drawing: Size, room: Size): number {
  return Math.min(room.width / drawing.width, room.height / drawing.height);
}

/** Lays the graph out in layers, both across and downwards. */
export function layoutsOf(graphviz: Viz, elements: Elements): Layout[] {
  return (['LR', 'TB'] as const).map((direction) =>
    layoutFrom(graphviz.renderJSON(graphOf(elements, direction)) as Placed, elements),
  );
}

import type { JSX } from 'preact';
import type { Standing } from '../../../language-server/inspector/protocol.js';
import { textWidth } from '../parts/text.js';
import type { Box, GraphEdge, GraphNode, Layout, Point } from './layout.js';

/** In the order of drawing, so that what matters most lies on top. */
const STANDINGS: readonly Standing[] = ['other', 'also-optimal', 'optimal', 'trap'];

interface GraphDrawingProps {
  readonly layout: Layout;
  readonly selected: number;
  readonly select: (state: number, choice?: number) => void;
}

export function GraphDrawing({ layout, selected, select }: GraphDrawingProps): JSX.Element {
  const rank = (edge: GraphEdge): number => STANDINGS.indexOf(standingOf(edge));
  return (
    <>
      {layout.classes.map(RecurrentClass)}
      {layout.edges.toSorted((a, b) => rank(a) - rank(b)).map(Arc)}
      {layout.edges.map(Probability)}
      {layout.nodes.map((node) => (
        <Node {...{ node, select }} isSelected={node.role === 'state' && node.state!.state === selected} />
      ))}
    </>
  );
}

function standingOf({ action }: GraphEdge): Standing {
  return action?.standing ?? 'other';
}

function pathThrough(points: readonly Point[]): string {
  return points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
}

interface OutlineProps {
  readonly box: Box & { readonly isOval?: boolean };
  readonly radius: number;
  readonly grow?: number;
  readonly kind: string;
}

function Outline({ box: { x, y, isOval, ...size }, radius, grow = 0, kind }: OutlineProps): JSX.Element {
  const [width, height] = [size.width + 2 * grow, size.height + 2 * grow];
  if (isOval) return <ellipse class={kind} cx={x} cy={y} rx={width / 2} ry={height / 2} />;
  return <rect class={kind} x={x - width / 2} y={y - height / 2} width={width} height={height} rx={radius + grow} />;
}

function RecurrentClass(box: Layout['classes'][number]): JSX.Element {
  return (
    <g class="recurrent">
      <title>{box.label}</title>
      <Outline box={box} radius={10} kind="area" />
      <text x={box.x - box.width / 2 + 9} y={box.y - box.height / 2 + 14}>
        {textWidth(box.label, 11) + 18 <= box.width ? box.label : 'recurrent'}
      </text>
    </g>
  );
}

function Arc(edge: GraphEdge): JSX.Element {
  const { points, tip, arc } = edge;
  return (
    <g class={standingOf(edge)}>
      <path
        class={arc?.stops ? 'arc stops' : 'arc'}
        d={`M${pathThrough(points.slice(0, 1))}C${pathThrough(points.slice(1))}`}
      />
      {tip && <path class="arrowhead" d={arrowhead(points.at(-1)!, tip)} />}
    </g>
  );
}

function arrowhead({ x, y }: Point, tip: Point): string {
  const [across, down] = [0.42 * (tip.y - y), 0.42 * (x - tip.x)];
  return `M${pathThrough([tip, { x: x + across, y: y + down }, { x: x - across, y: y - down }])}z`;
}

function Probability(edge: GraphEdge): JSX.Element | undefined {
  const { label, labelAt } = edge;
  return (
    labelAt && (
      <text class={`probability centred ${standingOf(edge)}`} x={labelAt.x} y={labelAt.y + 4}>
        {label}
      </text>
    )
  );
}

interface NodeProps extends Pick<GraphDrawingProps, 'select'> {
  readonly node: GraphNode;
  readonly isSelected: boolean;
}

function Node({ node, isSelected, select }: NodeProps): JSX.Element {
  const { role, state, action, label, caption, x, y } = node;
  const isState = role === 'state';
  const radius = isState ? 9 : 3;
  const detail = [isState && state!.detail, action?.detail].filter(Boolean).join('\n');
  const standing = isState && state!.isTrap ? 'trap' : (action?.standing ?? '');
  return (
    <g
      class={`node ${role} ${standing}`}
      {...(isState && { id: `state-${state!.state}`, role: 'option', 'aria-selected': isSelected })}
      onClick={() => state && select(state.state, isState ? undefined : action!.choice)}
    >
      <title>{detail || 'Not drawn'}</title>
      {isSelected && <Outline box={node} radius={radius} grow={4} kind="selection on-screen" />}
      {state && <Outline box={node} radius={radius} kind="shape" />}
      {isState && state!.isInitial && <Outline box={node} radius={radius} grow={-3} kind="initial" />}
      <text class="centred label" x={x} y={y + (isState ? 5 : 4) - (caption ? 7 : 0)}>
        {label}
      </text>
      {caption && (
        <text class="centred caption" x={x} y={y + (isState ? 12 : 11)}>
          {caption}
        </text>
      )}
    </g>
  );
}

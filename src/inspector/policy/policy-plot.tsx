import type { JSX } from 'preact';
import type { AxisPoint, MapView, PolicyMap } from '../../../language-server/inspector/protocol.js';
import { ask } from '../host.js';
import { Chart, type Drawing } from '../parts/chart.js';
import type { BandScale } from './band-scale.js';
import { heatMap } from './heat-map.js';
import { stepPlot } from './step-plot.js';

export interface MapDrawing extends Drawing {
  readonly x: BandScale;
  readonly y?: BandScale;
}

interface PolicyPlotProps {
  readonly map: PolicyMap;
  readonly view: MapView;
  readonly onPick: (state: number, stage?: number) => void;
}

export function PolicyPlot({ map, view, onPick }: PolicyPlotProps): JSX.Element {
  const draw = (width: number): Drawing => {
    const { content, height, x, y } = (map.y ? heatMap : stepPlot)(map, width);
    const pointOf = (event: MouseEvent & { currentTarget: Element }): { x: AxisPoint; y?: AxisPoint } | undefined => {
      const { left, top } = event.currentTarget.getBoundingClientRect();
      const point = { x: x.pointAt(event.clientX - left), y: y?.pointAt(event.clientY - top) };
      return point.x && (point.y || !y) ? { ...point, x: point.x } : undefined;
    };
    const describe = (point: ReturnType<typeof pointOf>): string => {
      const action = point && map.actions[map.cells[(point.y?.band ?? 0) * map.x.bands.length + point.x.band]];
      if (action === undefined) return '';
      const row = y ? `, ${y.axis.name} ${y.rangeOf(point!.y!.band)}` : '';
      return `${x.axis.name} ${x.rangeOf(point!.x.band)}${row}: ${action}`;
    };
    const pick = async (point: ReturnType<typeof pointOf>): Promise<void> => {
      const found = point && (await ask('pointInMap', { ...view, ...point }).outcome).answer;
      if (found) onPick(found.state, found.stage);
    };
    const surface = (
      <rect
        class="surface on-screen"
        {...{ width, height }}
        onClick={(event) => void pick(pointOf(event))}
        onPointerMove={(event) => (event.currentTarget.firstChild!.textContent = describe(pointOf(event)))}
      >
        <title />
      </rect>
    );
    return { height, content: [content, surface] };
  };
  return (
    <Chart
      name="policy"
      title={map.title}
      description={`${map.y ? 'Heat map' : 'Step plot'} of the policy. The table below holds the same actions.`}
      controls={map.isSampled && <span class="muted">sampled: narrow regions may not show</span>}
      draw={draw}
    />
  );
}

import type { JSX } from 'preact';
import type { Area, Tick } from '../parts/chart.js';
import { shortened, signed } from '../parts/text.js';
import type { BandScale } from './band-scale.js';

const FEW = 16;
/** In pixels: both ends of such a band are worth a tick. */
const WIDE_BAND = 24;

/** The whole numbers inside the bands of a short axis. */
function innerTicks(scale: BandScale): Tick[] {
  const { bands } = scale.axis;
  if (bands.reduce((sum, { count }) => sum + count, 0) > FEW) return [];
  return bands.flatMap(({ from, to, count }, band) =>
    /^-?\d+$/.test(from) && Number(to) - Number(from) === count - 1
      ? Array.from({ length: count }, (_, member) => ({
          at: scale.pixelOf({ band, member }),
          text: signed(Number(from) + member),
        }))
      : [],
  );
}

/** The ends of the axis, then the starts of the bands, which are the thresholds. Among many, round numbers go first. */
export function bandTicks(scale: BandScale): Tick[] {
  const { bands } = scale.axis;
  const tick = (band: number, isEnd: boolean): Tick => ({
    at: scale.pixelOf({ band, member: isEnd ? bands[band].count - 1 : 0 }),
    text: signed(shortened(isEnd ? bands[band].to : bands[band].from, 16)),
  });
  const starts = bands.map((_, band) => tick(band, false));
  const last = tick(bands.length - 1, true);
  if (bands.length <= FEW) return [...starts, last, ...innerTicks(scale)];
  const round = [100, 50, 10, 5].flatMap((step) => starts.filter((_, band) => Number(bands[band].from) % step === 0));
  const wide = starts.filter(
    (_, band) => scale.size(band) >= WIDE_BAND || (band > 0 && scale.size(band - 1) >= WIDE_BAND),
  );
  return [starts[0], last, ...wide, ...(round.length >= 3 ? round : starts)];
}

/** The usual mark of a broken axis, on each band that is drawn shorter than it is. */
export function Breaks({ area, x, y }: { area: Area; x: BandScale; y?: BandScale }): JSX.Element {
  const marks = (scale: BandScale | undefined, place: (middle: number) => string): string[] =>
    scale?.axis.bands.flatMap((_, band) => (scale.isShortened(band) ? [place(scale.middle(band))] : [])) ?? [];
  const places = [
    ...marks(x, (middle) => `translate(${middle},${area.bottom})`),
    ...marks(y, (middle) => `translate(${area.left},${middle}) rotate(90)`),
  ];
  return (
    <g class="axis">
      {places.map((transform) => (
        <g transform={transform}>
          <path class="paper" d="M-5,6l5,-12h5l-5,12z" />
          <path d="M-5,6l5,-12M0,6l5,-12" />
        </g>
      ))}
    </g>
  );
}

import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { NamedState, RowRange } from '../../../language-server/inspector/protocol.js';
import { useColumnWidths, type Column } from './columns.js';
import { ScrollRange } from './scroll-range.js';
import { useSize } from './use-size.js';

const ROW_HEIGHT = 26;
const PAGE = 100;
export const FIRST_ROWS: RowRange = { first: 0, count: 3 * PAGE };

interface LongTableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly total: number;
  /** Whether the rows answer an earlier question. */
  readonly isStale: boolean;
  /** The rows at hand, which start at `first`. */
  readonly rows: readonly Row[];
  readonly first: number;
  readonly onNeed: (range: RowRange) => void;
  readonly selected: number;
  /** The row of the selected state, which is kept in view. */
  readonly selectedRow: number | undefined;
  readonly select: (state: number) => void;
}

/** A table of states that holds only the rows in view, and asks for the pages around them. */
export function LongTable<Row extends NamedState>(props: LongTableProps<Row>): JSX.Element {
  const { columns, total, rows, first, selected, selectedRow, select } = props;
  const [scroller, size] = useSize<HTMLDivElement>();
  const [wanted, setOffset] = useState(0);
  /** The row that a key has moved to, until it has arrived and can be selected. */
  const [target, setTarget] = useState<number>();
  const height = Math.max(0, size.height - ROW_HEIGHT);
  const range = new ScrollRange(total * ROW_HEIGHT, height);
  const offset = range.clamp(wanted);
  const top = Math.floor(offset / ROW_HEIGHT);
  const page = Math.max(0, Math.floor(top / PAGE) - 1);

  const scrollTo = (to: number): void => {
    setOffset(range.clamp(to));
    scroller.current!.scrollTop = range.scrollTopAt(range.clamp(to));
  };
  const show = (row: number): void => {
    const [highest, lowest] = [row * ROW_HEIGHT, (row + 1) * ROW_HEIGHT - height];
    const nearest = Math.min(highest, Math.max(lowest, offset));
    if (nearest !== offset) scrollTo(Math.abs(nearest - offset) > height ? (highest + lowest) / 2 : nearest);
  };
  useEffect(() => props.onNeed({ ...FIRST_ROWS, first: page * PAGE }), [page]);
  // The selection stays in view as the table settles, until the user scrolls away from it.
  const scrolledFrom = useRef<{ selected: number; row?: number }>(undefined);
  useLayoutEffect(() => {
    const left = scrolledFrom.current;
    if (left?.selected === selected && (left.row ?? selectedRow) === selectedRow) return;
    scrolledFrom.current = undefined;
    if (selectedRow !== undefined && height > 0 && target === undefined) show(selectedRow);
  }, [selectedRow, height, total]);
  useLayoutEffect(() => {
    const row = target === undefined ? undefined : rows[target - first];
    if (!row) return;
    setTarget(undefined);
    select(row.state);
  }, [target, rows]);

  // A scroll event alone does not tell, since the browser also scrolls when the table grows.
  const handOver = (): void => void (scrolledFrom.current = { selected, row: selectedRow });
  const onScroll = (): void => {
    const { scrollTop } = scroller.current!;
    if (!range.isScaled || Math.abs(scrollTop - range.scrollTopAt(offset)) > 1) setOffset(range.offsetAt(scrollTop));
  };
  // On a scaled bar the browser's own wheel steps would skip rows.
  const onWheel = (event: WheelEvent): void => {
    handOver();
    if (!range.isScaled) return;
    event.preventDefault();
    scrollTo(offset + event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : ROW_HEIGHT));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const perPage = Math.floor(height / ROW_HEIGHT);
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -perPage, PageDown: perPage, Home: -total, End: total };
    const step = steps[event.key as keyof typeof steps];
    if (step === undefined || event.target !== event.currentTarget || total === 0) return;
    event.preventDefault();
    const atHand = rows.findIndex(({ state }) => state === selected);
    const from = target ?? (atHand >= 0 ? first + atHand : (selectedRow ?? -1));
    const row = Math.max(0, Math.min(total - 1, from + step));
    show(row);
    setTarget(row);
  };

  const gridTemplateColumns = useColumnWidths(columns, rows, size.width);
  const inView = Array.from({ length: Math.min(total - top, Math.ceil(height / ROW_HEIGHT) + 1) }, (_, k) => top + k);
  return (
    <div
      class={`long-table ${props.isStale ? 'stale' : ''}`}
      ref={scroller}
      role="grid"
      tabIndex={0}
      aria-label={props.label}
      aria-rowcount={total + 1}
      aria-activedescendant={`row-${selected}`}
      style={{ '--row-height': `${ROW_HEIGHT}px`, '--rows': total + 1 }}
      onPointerDown={handOver}
      {...{ onScroll, onWheel, onKeyDown }}
    >
      <div class="window">
        <div role="row" class="head" aria-rowindex={1} style={{ gridTemplateColumns }}>
          {columns.map(Head)}
        </div>
        <div role="rowgroup" style={{ transform: `translateY(${Math.round(top * ROW_HEIGHT - offset)}px)` }}>
          {inView.map((index) => {
            const row: Row | undefined = rows[index - first];
            return (
              <div
                key={index}
                id={row && `row-${row.state}`}
                role="row"
                aria-rowindex={index + 2}
                aria-selected={row?.state === selected}
                style={{ gridTemplateColumns }}
                onClick={() => row && select(row.state)}
              >
                {columns.map(({ kind, text, cell = text, detail = text }) => (
                  <div role="gridcell" class={`${kind}-cell`} title={row && detail(row)}>
                    {row ? cell(row) : <span class="muted">·</span>}
                  </div>
                ))}
              </div>
            );
          })}
        </div>
      </div>
      <div style={{ height: `${range.scrollable}px` }} />
    </div>
  );
}

function Head<Row>({ head, kind, sorted, onSort }: Column<Row>): JSX.Element {
  return (
    <div role="columnheader" class={`${kind}-cell`} aria-sort={sorted}>
      {onSort ? (
        <button class="plain" title="Sort by this column" onClick={onSort}>
          {head}
          {sorted && <span aria-hidden="true">{sorted === 'ascending' ? ' ↑' : ' ↓'}</span>}
        </button>
      ) : (
        head
      )}
    </div>
  );
}

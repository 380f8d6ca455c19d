import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { attempt } from "../../state/notices";
import { Card } from "./Card";
import type { Results } from "./useResults";

/** In pixels: the least width of a cell, and what its caption adds to its height. */
const CELL = 168;
const CAPTION = 34;
/** Rows drawn beyond each edge. */
const SPARE_ROWS = 2;
/** A page is fetched once scrolling has paused for so long, so that dragging the bar fetches none on the way. */
const PAUSE_MS = 60;

/** Where each search was scrolled to, for the way back from an asset. */
const places = new Map<string, number>();

interface Props {
  results: Results;
  chosen: Set<string>;
  onChoose?: (chosen: Set<string>) => void;
}

/** Draws only the rows in sight, so its cost does not depend on the number of results. */
export function Grid({ results, chosen, onChoose }: Props): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [{ width, height, top }, setWindow] = useState({ width: 0, height: 0, top: 0 });
  const [, setArrivals] = useState(0);
  const anchor = useRef(0);
  const wanted = useRef<number | null>(null);
  const measure = (): void => {
    const element = scroller.current;
    if (element) setWindow({ width: element.clientWidth, height: element.clientHeight, top: element.scrollTop });
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (scroller.current) observer.observe(scroller.current);
    measure();
    return () => observer.disconnect();
  }, []);
  const isMeasured = width > 0;
  useLayoutEffect(() => {
    if (isMeasured) scroller.current?.scrollTo(0, places.get(results.key) ?? 0);
  }, [results.key, isMeasured]);

  const columns = Math.max(1, Math.floor(width / CELL));
  const rowHeight = Math.floor(width / columns) + CAPTION;
  const firstRow = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS);
  const start = Math.min(results.total, firstRow * columns);
  const end = Math.min(results.total, (Math.ceil((top + height) / rowHeight) + SPARE_ROWS) * columns);
  useEffect(() => {
    const timer = setTimeout(
      () =>
        results.need(start, end).then(
          () => setArrivals((count) => count + 1),
          (error: unknown) => attempt(() => Promise.reject(error)),
        ),
      PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [results, start, end]);

  const focusWanted = (): void => {
    const link = scroller.current?.querySelector<HTMLElement>(`[data-index="${wanted.current}"] > a`);
    if (link) wanted.current = null;
    link?.focus({ preventScroll: true });
  };
  useLayoutEffect(focusWanted);

  async function toggle(index: number, isRange: boolean): Promise<void> {
    const id = results.hits[index]?.id ?? "";
    const ids = isRange
      ? await results.ids(Math.min(anchor.current, index), Math.max(anchor.current, index) + 1)
      : [id];
    anchor.current = index;
    onChoose?.(new Set(!isRange && chosen.has(id) ? [...chosen].filter((own) => own !== id) : [...chosen, ...ids]));
  }

  function onKeyDown(event: KeyboardEvent, index: number): void {
    const moves = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      Home: -index,
      End: results.total,
    };
    const move = (moves as Record<string, number>)[event.key];
    if (event.altKey || (move === undefined && event.key !== " ")) return;
    event.preventDefault();
    if (move === undefined) return void attempt(() => toggle(index, event.shiftKey));
    wanted.current = Math.max(0, Math.min(results.total - 1, index + move));
    const above = Math.floor(wanted.current / columns) * rowHeight;
    scroller.current?.scrollTo(0, Math.min(above, Math.max(top, above + rowHeight - height)));
    focusWanted();
  }

  const onScroll = (): void => {
    places.set(results.key, scroller.current?.scrollTop ?? 0);
    measure();
  };
  const cells = { gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`, gridAutoRows: `${rowHeight}px` };
  return (
    <div class={chosen.size > 0 ? "grid choosing" : "grid"} ref={scroller} onScroll={onScroll}>
      <div style={{ height: `${Math.ceil(results.total / columns) * rowHeight}px` }}>
        <ul style={{ ...cells, transform: `translateY(${firstRow * rowHeight}px)` }}>
          {Array.from({ length: isMeasured ? end - start : 0 }, (_, offset) => start + offset).map((index) => {
            const hit = results.hits[index];
            return (
              <li key={index} class="card" data-index={index} onKeyDown={(event) => onKeyDown(event, index)}>
                {hit && (
                  <Card
                    hit={hit}
                    hasScore={results.hasScores}
                    isChosen={chosen.has(hit.id)}
                    onToggle={onChoose && ((isRange) => attempt(() => toggle(index, isRange)))}
                  />
                )}
              </li>
            );
          })}
        </ul>
      </div>
    </div>
  );
}

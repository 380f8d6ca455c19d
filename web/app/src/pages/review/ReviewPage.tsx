import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { get, url } from "../../api/client";
import type { Suggestion } from "../../api/types";
import { useParameter, useTitle } from "../../state/address";
import { useKeys } from "../../state/useKeys";
import { useLoad } from "../../state/useLoad";
import { grouped } from "../../ui/format";
import { Empty, Loaded } from "../../ui/Status";
import { Confidence } from "../../ui/SuggestionRow";
import { Thumb } from "../../ui/Thumb";
import { Question } from "./Question";

const PAGE = 100;
const TOPICS = {
  "": "All topics",
  class: "Classes",
  up: "Up",
  front: "Front",
  size: "Sizes",
  body: "Bodies",
  part: "Parts",
  landmark: "Landmarks",
  feature: "Features",
};

/** The suggestions of the whole library, the least certain first. */
export function ReviewPage(): VNode {
  const [topic, setTopic] = useParameter("topic");
  const [at, setAt] = useParameter("at");
  const [limit, setLimit] = useState(PAGE);
  const [judged, setJudged] = useState<Suggestion[]>([]);
  const verdicts = useRef<[Suggestion, () => Promise<unknown>][]>([]).current;
  const queue = useLoad(
    (signal) => get<{ total: number; items: Suggestion[] }>(url("/api/suggestions", { name: topic, limit }), signal),
    [topic, limit],
  );
  const items = queue.data?.items.filter((item) => !judged.includes(item)) ?? [];
  const total = (queue.data?.total ?? 0) - (queue.data?.items.length ?? 0) + items.length;
  const current = items.find(({ iri }) => iri === at) ?? items[0];
  const place = current ? items.indexOf(current) : 0;
  const step = (by: number): void => setAt((items[place + by] ?? current)?.iri ?? "");
  const list = useRef<HTMLUListElement>(null);
  useEffect(
    () => list.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" }),
    [current?.iri],
  );
  useKeys({ ArrowDown: () => step(1), ArrowUp: () => step(-1), s: () => step(1), "Ctrl+z": takeBack });
  useTitle("Review");

  function onJudged(suggestion: Suggestion, undo: () => Promise<unknown>): () => Promise<void> {
    verdicts.push([suggestion, undo]);
    setJudged((before) => [...before, suggestion]);
    setAt((items[place + 1] ?? items[place - 1])?.iri ?? "");
    // A verdict can bring the next best guess, or change the asset's others.
    queue.reload();
    return takeBack;
  }
  async function takeBack(): Promise<void> {
    const [suggestion, undo] = verdicts.pop() ?? [];
    if (!suggestion || !(await undo?.())) return;
    setJudged((before) => before.filter(({ iri }) => iri !== suggestion.iri));
    setAt(suggestion.iri);
    queue.reload();
  }
  return (
    <main class="workspace queue">
      <aside class="panel" aria-label="Queue">
        <header class="title">
          <div class="row">
            <h1 class="grow">Review</h1>
            <select aria-label="Topic" value={topic} onChange={(event) => setTopic(event.currentTarget.value)}>
              {Object.entries(TOPICS).map(([value, name]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </select>
          </div>
          <p class="faint">{queue.data && `${grouped(total)} waiting, the least certain first`}</p>
        </header>
        <ul class="scroll" ref={list}>
          {items.map((item) => (
            <li key={item.iri}>
              <button type="button" class="entry tall" aria-current={item === current} onClick={() => setAt(item.iri)}>
                <Thumb id={item.asset} />
                <span class="grow">
                  <b class="line">{item.asset_name}</b>
                  <span class="line faint">
                    {item.name}: {item.summary}
                  </span>
                </span>
                <Confidence of={item} />
              </button>
            </li>
          ))}
          {total > items.length && limit < 10 * PAGE && (
            <li>
              <button type="button" class="entry faint" onClick={() => setLimit(limit + PAGE)}>
                More…
              </button>
            </li>
          )}
        </ul>
      </aside>
      <Loaded from={queue}>
        {() =>
          current ? (
            <Question suggestion={current} onJudged={onJudged} onSkip={() => step(1)} />
          ) : (
            <Empty title="Nothing is waiting">
              <p>New assets bring new suggestions.</p>
            </Empty>
          )
        }
      </Loaded>
    </main>
  );
}

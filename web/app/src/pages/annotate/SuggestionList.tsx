import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Suggestion } from "../../api/types";
import { useSession } from "../../state/session";
import type { Verdict } from "../../state/useAsset";
import { useKeys } from "../../state/useKeys";
import { Section } from "../../ui/Facts";
import { SuggestionRow } from "../../ui/SuggestionRow";
import { partSwatch } from "../../view/palette";
import { partOf } from "../../view/useEvidence";
import type { ListProps } from "./PartList";

const GROUPS: [string, (topic: string) => boolean][] = [
  ["Suggested parts", (topic) => topic === "part"],
  ["Suggested features", (topic) => topic === "feature"],
  ["Suggestions for the whole", (topic) => !["part", "feature", "landmark"].includes(topic)],
  ["Suggested landmarks", (topic) => topic === "landmark"],
];

export function SuggestionList({ asset: { details, parts, editor }, work, hasSwatches }: ListProps): VNode {
  const { can_write } = useSession();
  const groups = GROUPS.map(([title, has]) => ({
    title,
    own: details.suggestions.filter(({ topic }) => has(topic)),
  })).filter(({ own }) => own.length > 0);
  const all = groups.flatMap(({ own }) => own);
  const current = work.suggestion;
  const place = current ? all.indexOf(current) : -1;
  const element = useRef<HTMLDivElement>(null);
  useEffect(
    () => element.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" }),
    [current?.iri],
  );

  // A second click on what is being judged would be refused.
  const sent = useRef(new WeakSet<Suggestion>()).current;

  function judge(verdict: Verdict, asked: Suggestion[]): void {
    const chosen = asked.filter((own) => !sent.has(own));
    if (chosen.length === 0) return;
    for (const own of chosen) sent.add(own);
    const isCurrent = current && chosen.includes(current);
    // The next is turned to at once, so that keys can follow each other quickly.
    if (isCurrent) work.open(all.slice(place).find((next) => !chosen.includes(next))?.iri ?? "");
    void editor.judge(verdict, chosen).then(() => chosen.map((own) => sent.delete(own)));
  }
  const step = (by: number): void => work.open(all.at((Math.max(place, by < 0 ? 0 : -1) + by) % all.length)?.iri ?? "");
  const canJudge = can_write && !work.isDraft && current;
  useKeys({
    a: canJudge && (() => judge("accept", [current])),
    r: canJudge && (() => judge("reject", [current])),
    ArrowDown: !work.isDraft && (() => step(1)),
    ArrowUp: !work.isDraft && (() => step(-1)),
  });
  return (
    <div ref={element}>
      {groups.map(({ title, own }) => (
        <Section
          key={title}
          title={title}
          aside={
            can_write && (
              <button type="button" class="plain" onClick={() => judge("accept", own)}>
                Accept all
              </button>
            )
          }
        >
          <ul>
            {own.map((suggestion) => {
              const part = partOf(suggestion, parts);
              return (
                <SuggestionRow
                  key={suggestion.iri}
                  suggestion={suggestion}
                  swatch={part && hasSwatches ? partSwatch(parts.indexOf(part)) : undefined}
                  isCurrent={suggestion === current}
                  onChoose={() => work.open(suggestion === current ? "" : suggestion.iri)}
                  onJudge={(verdict) => judge(verdict, [suggestion])}
                />
              );
            })}
          </ul>
        </Section>
      ))}
    </div>
  );
}

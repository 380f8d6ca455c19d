import { TriangleAlert } from "lucide-preact";
import type { VNode } from "preact";
import type { OpenAsset } from "../../state/useAsset";
import { Section } from "../../ui/Facts";
import { partSwatch } from "../../view/palette";
import type { Work } from "./useWork";

export interface ListProps {
  asset: OpenAsset;
  work: Work;
  /** Whether the view shows the parts in their colours. */
  hasSwatches: boolean;
}

export function PartList({ asset: { details, parts }, work, hasSwatches }: ListProps): VNode {
  const kept = parts.filter((part) => !part.is_suggested);
  return (
    <Section title="Parts" aside={kept.length > 0 && <span class="count">{kept.length}</span>}>
      {kept.length === 0 && <p class="faint">The parts that you name or accept are listed here.</p>}
      <ul>
        {kept.map(({ id, name, classes }, index) => {
          const notes = details.notes.find(({ part }) => part === id);
          return (
            <li key={id}>
              <button
                type="button"
                class="entry"
                aria-current={work.part?.id === id}
                onClick={() => work.open(work.part?.id === id && !work.isDraft ? "" : id)}
              >
                {hasSwatches && <span class="swatch" style={{ background: partSwatch(index) }} />}
                <span class="line grow">{name}</span>
                <span class="line faint">{classes.filter((own) => !name.includes(own)).join(", ")}</span>
                {(notes?.needs_review || notes?.conflicts[0]) && (
                  <TriangleAlert class="caution" size={14} aria-label="Needs a look" />
                )}
              </button>
            </li>
          );
        })}
      </ul>
    </Section>
  );
}

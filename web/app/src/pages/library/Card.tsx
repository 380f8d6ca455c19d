import { Shapes } from "lucide-preact";
import type { VNode } from "preact";
import type { Hit } from "../../api/types";
import { compact, counted, percent } from "../../ui/format";
import { assetLink, likeLink } from "../../ui/links";
import { Thumb } from "../../ui/Thumb";

interface Props {
  hit: Hit;
  hasScore: boolean;
  isChosen: boolean;
  onToggle?: (isRange: boolean) => unknown;
}

export function Card({ hit, hasScore, isChosen, onToggle }: Props): VNode {
  const { id, name, part } = hit;
  return (
    <>
      <a href={assetLink(id, part?.id)} title={`${hit.source}\n${counted(hit.triangles, "triangle")}`}>
        <Thumb id={id} part={part?.id} />
        <b class="line">{part?.name ?? name}</b>
        <span class="row faint">
          <span class="line grow">
            {part
              ? name
              : [[hit.kind, hit.format].filter(Boolean).join(" · "), ...hit.tags.map((tag) => `#${tag}`)].join(" ")}
          </span>
          {hasScore ? (
            <span class="score">{percent(hit.score)}</span>
          ) : (
            !part && <span>{compact(hit.triangles)} △</span>
          )}
        </span>
      </a>
      {onToggle && (
        <input
          type="checkbox"
          aria-label={`Select ${name}`}
          tabIndex={-1}
          checked={isChosen}
          onClick={(event) => onToggle(event.shiftKey)}
        />
      )}
      <span class="like">
        <a
          class="button icon"
          href={likeLink(id, part?.id)}
          aria-label={`More like ${part?.name ?? name}`}
          title="More like this"
        >
          <Shapes size={15} />
        </a>
      </span>
    </>
  );
}

import type { VNode } from "preact";
import { assetUrl } from "../api/client";
import type { Hit } from "../api/types";
import { pictureMarks } from "../state/library";
import { assetLink } from "./links";

/** An asset's picture, with one part in colour if that is given. A name always stands beside it. */
export function Thumb({ id, part }: { id: string; part?: string }): VNode {
  const src = assetUrl(id, "/thumbnail", { part, v: pictureMarks.get(id) });
  return <img key={src} class="thumb" src={src} alt="" loading="lazy" decoding="async" draggable={false} />;
}

/** A few small pictures that lead to their assets. */
export function Gallery({ hits }: { hits: Hit[] }): VNode {
  return (
    <div class="gallery">
      {hits.map(({ id, name, part }) => (
        <a key={part?.id ?? id} href={assetLink(id, part?.id)} title={name}>
          <Thumb id={id} part={part?.id} />
          <span class="line">{name}</span>
        </a>
      ))}
    </div>
  );
}

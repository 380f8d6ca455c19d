import type { VNode } from "preact";
import { assetUrl, get } from "../../api/client";
import type { Hit } from "../../api/types";
import type { OpenAsset } from "../../state/useAsset";
import { useLoad } from "../../state/useLoad";
import { Section } from "../../ui/Facts";
import { likeLink } from "../../ui/links";
import { NotesEditor } from "../../ui/NotesEditor";
import { Loaded } from "../../ui/Status";
import { Gallery } from "../../ui/Thumb";
import type { Stage } from "../../view/Stage";
import { PlacementEditor } from "./PlacementEditor";

export function OverviewTab({ asset, stage }: { asset: OpenAsset; stage?: Stage }): VNode {
  const { id, notes, warnings, missing } = asset.details;
  const similar = useLoad((signal) => get<Hit[]>(assetUrl(id, "/similar", { limit: 8 }), signal), [id]);
  return (
    <>
      {[...(missing ? ["Its source file is gone. The library keeps its own copy."] : []), ...warnings.slice(0, 3)].map(
        (warning) => (
          <p key={warning} class="warning prose">
            {warning}
          </p>
        ),
      )}
      <Section title="What it is">{notes[0] && <NotesEditor asset={asset} notes={notes[0]} />}</Section>
      <PlacementEditor asset={asset} stage={stage} />
      <Section title="Similar assets" aside={<a href={likeLink(id)}>More</a>}>
        <Loaded from={similar}>
          {(hits) => (hits.length > 0 ? <Gallery hits={hits} /> : <p class="faint">There is no other asset yet.</p>)}
        </Loaded>
      </Section>
    </>
  );
}

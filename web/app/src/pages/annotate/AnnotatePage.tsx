import { ArrowLeft } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useParameter, useTitle } from "../../state/address";
import { useConcepts } from "../../state/library";
import { useSession } from "../../state/session";
import { type OpenAsset, useAsset } from "../../state/useAsset";
import { assetLink } from "../../ui/links";
import { Loaded } from "../../ui/Status";
import { Surface } from "../../view/Surface";
import { useEvidence } from "../../view/useEvidence";
import { type Scene, Viewer } from "../../view/Viewer";
import { PartList } from "./PartList";
import { Segmenters, useSegments } from "./Segmenters";
import { SelectionPanel } from "./SelectionPanel";
import { SuggestionList } from "./SuggestionList";
import { FIRST_SETTINGS, Tools } from "./Tools";
import { usePainting } from "./usePainting";
import { useWork } from "./useWork";

export function AnnotatePage({ id }: { id: string }): VNode {
  const [opened, concepts] = [useAsset(id), useConcepts()];
  // It waits for the classes, or the first word that is typed would be taken as a mere name.
  const load = { ...opened, data: concepts.data || concepts.error ? opened.data : undefined };
  // A new version has other triangles, so no selection outlives it.
  return <Loaded from={load}>{(asset) => <Annotator key={asset.details.versions[0]?.id} asset={asset} />}</Loaded>;
}

function Annotator({ asset }: { asset: OpenAsset }): VNode {
  const { details } = asset;
  const [scene, setScene] = useState<Scene>();
  const [settings, setSettings] = useState(FIRST_SETTINGS);
  const surface = useMemo(() => scene && new Surface(scene.paint.mesh), [scene]);
  const work = useWork(asset);
  const segments = useSegments(asset);
  // A link may lead to a segment that has no name yet.
  const [linked] = useParameter("part");
  const number = asset.parts.some(({ id }) => id === linked)
    ? undefined
    : details.parts.find(({ id }) => id === linked)?.number;
  useEffect(() => {
    if (number && segments.stored)
      work.select(Uint8Array.from(segments.stored.labels, (label) => Number(label === number - 1)));
  }, [segments.stored]);
  const marks = useEvidence(asset, work.suggestion);
  const colours = usePainting({
    scene,
    surface,
    settings,
    work,
    parts: asset.parts,
    labels: segments.labels,
    isOfParts: segments.isOfParts,
  });
  const isMarked = work.suggestion !== undefined && work.suggestion.topic !== "part";
  useTitle(`Annotate ${details.name}`);
  return (
    <main class="workspace three">
      <aside class="panel" aria-label="Segments and parts">
        <header class="title row">
          <a class="button icon" href={assetLink(details.id)} aria-label="Back to the asset" title="Back to the asset">
            <ArrowLeft size={16} />
          </a>
          <h1 class="line">{details.name}</h1>
        </header>
        <div class="scroll">
          <Segmenters segments={segments} />
          <PartList asset={asset} work={work} hasSwatches={segments.isOfParts} />
        </div>
      </aside>
      <Viewer
        details={details}
        colours={colours}
        isTint={settings.isTextured || isMarked}
        marks={marks}
        isBusy={segments.isLoading}
        onScene={setScene}
      >
        <Tools settings={settings} onChange={setSettings} work={work} surface={surface} />
      </Viewer>
      <aside class="panel" aria-label="Annotations">
        <div class="scroll">
          <SelectionPanel asset={asset} work={work} canWrite={useSession().can_write} />
          <SuggestionList asset={asset} work={work} hasSwatches={segments.isOfParts} />
        </div>
      </aside>
    </main>
  );
}

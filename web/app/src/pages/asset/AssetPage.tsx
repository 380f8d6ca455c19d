import { PencilRuler, Shapes } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { assetUrl, get } from "../../api/client";
import type { Level } from "../../api/types";
import { useParameter, useTitle } from "../../state/address";
import { useSession } from "../../state/session";
import { type OpenAsset, useAsset } from "../../state/useAsset";
import { useKeys } from "../../state/useKeys";
import { useLoad } from "../../state/useLoad";
import { Choices } from "../../ui/Choices";
import { likeLink } from "../../ui/links";
import { Loaded } from "../../ui/Status";
import { labelColours } from "../../view/palette";
import { partLabels } from "../../view/triangles";
import { useSkeleton } from "../../view/useEvidence";
import { type Scene, Viewer } from "../../view/Viewer";
import { Download } from "./Download";
import { FactsTab } from "./FactsTab";
import { HistoryTab } from "./HistoryTab";
import { OverviewTab } from "./OverviewTab";
import { PartsTab } from "./PartsTab";

const LOOKS = Object.entries({ model: "Model", solid: "Solid", segments: "Segments", parts: "Parts" });
const TABS = Object.entries({ overview: "Overview", parts: "Parts", facts: "Facts", history: "History" });

export function AssetPage({ id }: { id: string }): VNode {
  return <Loaded from={useAsset(id)}>{(asset) => <Asset asset={asset} />}</Loaded>;
}

function Asset({ asset }: { asset: OpenAsset }): VNode {
  const { details, parts } = asset;
  const [tab, setTab] = useParameter("tab", "overview");
  const [look, setLook] = useParameter("show", "model");
  const [marked, setMarked] = useParameter("marks");
  const [scene, setScene] = useState<Scene>();
  const { can_write } = useSession();
  useTitle(details.name);
  useKeys({
    "Ctrl+z": can_write && (() => asset.editor.travel("undo")),
    "Ctrl+Shift+z": can_write && (() => asset.editor.travel("redo")),
  });

  const needsSegments = look === "segments";
  const segments = useLoad(
    async (signal) => (needsSegments ? get<Level>(assetUrl(details.id, "/segmentations/auto"), signal) : undefined),
    [needsSegments, details.versions[0]?.id],
  );
  const colours = useMemo(() => {
    if (look === "parts") return labelColours(partLabels(parts, details.triangles));
    return needsSegments && segments.data ? labelColours(segments.data.labels) : undefined;
  }, [look, needsSegments, parts, details.triangles, segments.data]);

  const on = marked.split(",").filter(Boolean);
  const skeleton = useSkeleton(details, on.includes("skeleton"));
  const marks = useMemo(
    () => ({
      joints: skeleton.data,
      landmarks: marked.includes("landmarks") ? details.body.landmarks : [],
      features: marked.includes("features") ? details.features : [],
    }),
    [skeleton.data, marked, details],
  );
  const offered = Object.entries({
    skeleton: "Skeleton",
    landmarks: details.body.landmarks.length > 0 ? "Landmarks" : "",
    features: details.features.length > 0 ? "Features" : "",
  }).filter(([, name]) => name);
  const toggle = (mark: string): void =>
    setMarked((on.includes(mark) ? on.filter((own) => own !== mark) : [...on, mark]).join(","));
  const failure = skeleton.error ?? segments.error;

  return (
    <main class="workspace two">
      <Viewer
        details={details}
        isSolid={look === "solid"}
        colours={colours}
        marks={marks}
        isBusy={skeleton.isLoading || segments.isLoading}
        onScene={setScene}
      >
        <div class="float top">
          <Choices label="Show" options={LOOKS} chosen={look} onChoose={setLook} />
          <Choices label="Overlays" options={offered} chosen={on} onChoose={toggle} />
        </div>
        {failure instanceof Error && <p class="float bottom danger">{failure.message}</p>}
        {look === "parts" && parts.length === 0 && <p class="float bottom">No part has a name yet.</p>}
      </Viewer>
      <aside class="panel" aria-label="About the asset">
        <header class="title">
          <h1 class="prose">{details.name}</h1>
          <div class="row">
            <a class="button primary" href={`/assets/${details.id}/annotate`}>
              <PencilRuler size={16} /> {can_write ? "Annotate" : "Inspect parts"}
            </a>
            <a class="button" href={likeLink(details.id)}>
              <Shapes size={16} /> Similar
            </a>
            <Download details={details} />
          </div>
        </header>
        <Choices label="Pages" look="tabs" options={TABS} chosen={tab} onChoose={setTab} />
        <div class="scroll" key={tab}>
          {tab === "overview" && <OverviewTab asset={asset} stage={scene?.stage} />}
          {tab === "parts" && <PartsTab asset={asset} />}
          {tab === "facts" && <FactsTab details={details} />}
          {tab === "history" && <HistoryTab asset={asset} />}
        </div>
      </aside>
    </main>
  );
}

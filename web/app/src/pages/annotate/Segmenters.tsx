import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { assetUrl, get } from "../../api/client";
import type { Level } from "../../api/types";
import { useParameter } from "../../state/address";
import type { AssetData } from "../../state/useAsset";
import { useKeys } from "../../state/useKeys";
import { useLoad } from "../../state/useLoad";
import { Choices } from "../../ui/Choices";
import { Section } from "../../ui/Facts";
import { counted } from "../../ui/format";
import { Failure } from "../../ui/Status";
import { partLabels } from "../../view/triangles";

const PARTS = "parts";
const SAVED = "saved:";
const METHODS: Record<string, [string, string]> = {
  auto: ["Automatic", "Parts as people would cut them."],
  primitives: ["Primitives", "Planes, spheres and cylinders. Good for made things."],
  reeb: ["Reeb graph", "Cuts where the shape branches. Good for limbs."],
  tailor: ["Tailor", "Tips, pits and other local shapes, at several scales."],
  plumber: ["Plumber", "Tubes, and the bodies that they join."],
  [PARTS]: ["Named parts", "The parts that have a name or are suggested. Click one to open it."],
};

export interface Segments {
  /** The segment of each triangle, or -1. */
  labels: ArrayLike<number>;
  /** The automatic parts, as the library numbers them. */
  stored: Level | undefined;
  isOfParts: boolean;
  isLoading: boolean;
  error: unknown;
  retry: () => void;
  options: [string, string][];
  method: string;
  setMethod: (method: string) => void;
  levels: Level[];
  level: number;
  setLevel: (level: number) => void;
}

/** The chosen segmenter's result. Each is run once, for all its levels. */
export function useSegments({ details, parts }: AssetData): Segments {
  const [method, setMethod] = useParameter("by", "auto");
  const [chosen, setChosen] = useState<Record<string, number>>({});
  const known = useRef(new Map<string, Level[]>([[PARTS, []]])).current;
  const saved = (name: string, signal: AbortSignal): Promise<Level[]> =>
    get<Level>(assetUrl(details.id, `/segmentations/${encodeURIComponent(name)}`), signal).then((level) => [level]);
  // The stored parts show at once, while the other levels are worked out.
  const stored = useLoad((signal) => saved("auto", signal), []);
  const load = useLoad(
    async (signal) => {
      if (known.has(method)) return;
      const asked = method.startsWith(SAVED)
        ? saved(method.slice(SAVED.length), signal)
        : get<Level[]>(assetUrl(details.id, "/levels", { method }), signal);
      known.set(method, await asked);
    },
    [method],
  );
  const levels = known.get(method) ?? (method === "auto" ? stored.data : undefined) ?? [];
  const level =
    chosen[method] ??
    Math.max(
      0,
      levels.findIndex((own) => own.is_default),
    );
  const isOfParts = method === PARTS;
  const others = useMemo(
    () => partLabels(isOfParts ? parts : [], details.triangles),
    [isOfParts, parts, details.triangles],
  );
  const names = details.segmentations.map(({ name }) => name).filter((name) => name !== "auto");
  return {
    labels: levels[level]?.labels ?? others,
    stored: stored.data?.[0],
    isOfParts,
    isLoading: levels.length === 0 && load.isLoading,
    error: load.error,
    retry: load.reload,
    options: [
      ...Object.entries(METHODS).map(([key, [name]]): [string, string] => [key, name]),
      ...names.map((name): [string, string] => [SAVED + name, name]),
    ],
    method,
    setMethod,
    levels,
    level,
    setLevel: (next) => levels.length > 1 && levels[next] && setChosen({ ...chosen, [method]: next }),
  };
}

export function Segmenters({ segments }: { segments: Segments }): VNode {
  const { options, method, setMethod, levels, level, setLevel } = segments;
  const count = counted(levels[level]?.segments.length ?? 0, "segment");
  useKeys({ ",": () => setLevel(level - 1), ".": () => setLevel(level + 1) });
  return (
    <Section title="Cut into">
      <Choices label="Segmenter" look="stack" options={options} chosen={method} onChoose={setMethod} />
      {!segments.isOfParts && (
        <label class="row level" title="Coarser and finer: the keys , and .">
          <input
            type="range"
            aria-label="Level"
            aria-valuetext={count}
            min={0}
            max={Math.max(0, levels.length - 1)}
            disabled={levels.length < 2}
            value={level}
            onInput={(event) => setLevel(event.currentTarget.valueAsNumber)}
          />
          <span class="count">{segments.isLoading ? "Cutting…" : count}</span>
        </label>
      )}
      {segments.error ? (
        <Failure error={segments.error} retry={segments.retry} />
      ) : (
        <p class="faint">{METHODS[method]?.[1] ?? "A saved segmentation."}</p>
      )}
    </Section>
  );
}

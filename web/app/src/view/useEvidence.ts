import { useMemo } from "preact/hooks";
import { assetUrl, get } from "../api/client";
import type { Details, Joint, NamedPart, Suggestion } from "../api/types";
import type { AssetData } from "../state/useAsset";
import { type Load, useLoad } from "../state/useLoad";
import type { Marks } from "./marks";

export function partOf(suggestion: Suggestion | undefined, parts: NamedPart[]): NamedPart | undefined {
  return parts.find((part) => part.is_suggested && suggestion?.iri.endsWith(`:${part.id}`));
}

export function useSkeleton({ id, placement }: Details, isWanted: boolean): Load<Joint[] | undefined> {
  const load = useLoad(
    async (signal) => (isWanted ? get<Joint[]>(assetUrl(id, "/skeleton"), signal) : undefined),
    [id, String(placement.front), isWanted],
  );
  return { ...load, data: isWanted && !load.isLoading ? load.data : undefined };
}

/** The marks that show what a suggestion is about, unless that is a part. */
export function useEvidence({ details }: AssetData, suggestion: Suggestion | undefined): Marks {
  const joints = useSkeleton(details, suggestion?.topic === "skeleton" || suggestion?.topic === "body").data;
  const name = suggestion?.name;
  return useMemo(
    () => ({
      joints,
      landmarks: details.body.landmarks.filter((landmark) => landmark.name === name),
      features: details.features.filter((feature) => feature.name === name),
    }),
    [details, name, joints],
  );
}

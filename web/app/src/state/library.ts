/** What the pages know of the library as a whole. */

import { get } from "../api/client";
import type { Concept } from "../api/types";
import { store } from "./store";
import { type Load, useLoad } from "./useLoad";

/** Counts the changes to many assets or to the ontologies, after which lists are fetched again. */
export const libraryChanges = store(0);

export function libraryChanged(): void {
  libraryChanges.set(libraryChanges.get() + 1);
}

/** By asset, a mark that keeps the browser from showing a thumbnail that an edit has outdated. */
export const pictureMarks = new Map<string, string>();

let cached: { changes: number; concepts: Concept[] } | undefined;

/** `isFresh` asks for the present counts too. */
export function useConcepts(isFresh = false): Load<Concept[]> {
  const changes = libraryChanges.use();
  const load = useLoad(async () => {
    if (isFresh || cached?.changes !== changes) cached = { changes, concepts: await get("/api/concepts") };
    return cached.concepts;
  }, [changes]);
  return { ...load, data: load.data ?? (isFresh ? undefined : cached?.concepts) };
}

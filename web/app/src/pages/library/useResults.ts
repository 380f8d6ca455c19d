import { assetUrl, get, send, url } from "../../api/client";
import { form, type Picked } from "../../api/files";
import type { Found, Hit } from "../../api/types";
import { libraryChanges } from "../../state/library";
import { type Load, useLoad } from "../../state/useLoad";

const PAGE = 120;
/** The most that the server gives at once. */
const LARGEST_PAGE = 1000;
/** Further down, shapes have little in common. */
const SIMILAR = 96;

export interface Search {
  text: string;
  parts: boolean;
  /** An asset's id, or "file" for `files`. */
  like: string | null;
  part: string | null;
  structure: boolean;
  files: Picked[];
}

export interface Results extends Omit<Found, "hits"> {
  /** Tells one search from another. */
  key: string;
  hasScores: boolean;
  /** With gaps where nobody has scrolled to. */
  hits: (Hit | undefined)[];
  /** Fills in the hits from `start` up to `end`. */
  need(start: number, end: number): Promise<unknown>;
  ids(start: number, end: number): Promise<string[]>;
}

export function useResults(search: Search): Load<Results> {
  const { files, ...written } = search;
  const key = JSON.stringify(written);
  return useLoad(
    (signal) => (search.like === null ? byWords : byShape)(search, key, signal),
    [key, files, libraryChanges.use()],
  );
}

async function byWords({ text, parts }: Search, key: string, signal: AbortSignal): Promise<Results> {
  const page = (offset: number, limit: number, facets = false): Promise<Found> =>
    get(url("/api/assets", { q: text, parts, unfinished: true, facets, offset, limit }), facets ? signal : undefined);
  const first = await page(0, PAGE, true);
  const hits: Results["hits"] = first.hits;
  const asked = new Map<number, Promise<unknown>>([[0, Promise.resolve()]]);
  async function fill(offset: number): Promise<void> {
    try {
      for (const [index, hit] of (await page(offset, PAGE)).hits.entries()) hits[offset + index] = hit;
    } catch (error) {
      asked.delete(offset);
      throw error;
    }
  }
  function need(start: number, end: number): Promise<unknown> {
    const waiting = [];
    for (let offset = start - (start % PAGE); offset < end; offset += PAGE) {
      if (!asked.has(offset)) asked.set(offset, fill(offset));
      waiting.push(asked.get(offset));
    }
    return Promise.all(waiting);
  }
  async function ids(start: number, end: number): Promise<string[]> {
    const all = [];
    for (let offset = start; offset < end; offset += LARGEST_PAGE) {
      all.push(...(await page(offset, Math.min(LARGEST_PAGE, end - offset))).hits.map(({ id }) => id));
    }
    return all;
  }
  return { ...first, key, hits, hasScores: false, need, ids };
}

async function byShape(
  { text, parts, like, part, structure, files }: Search,
  key: string,
  signal: AbortSignal,
): Promise<Results> {
  const parameters = { q: text, parts, part, structure, limit: SIMILAR };
  if (like === "file" && files.length === 0) throw new Error("Drop the model again to search with it.");
  const hits = await (like === "file"
    ? send<Hit[]>("POST", url("/api/similar", parameters), form(files), signal)
    : get<Hit[]>(assetUrl(like ?? "", "/similar", parameters), signal));
  const ids = async (start: number, end: number): Promise<string[]> => hits.slice(start, end).map(({ id }) => id);
  return { key, hits, total: hits.length, facets: {}, notes: [], hasScores: true, need: async () => {}, ids };
}

import { useMemo, useState } from "preact/hooks";
import { ApiError, assetUrl, get, send, url } from "../api/client";
import type { Details, Edit, Edits, NamedPart, Notes, PartEdits, Suggestion } from "../api/types";
import { pictureMarks } from "./library";
import { attempt, tell } from "./notices";
import { type Load, useLoad } from "./useLoad";

export type Verdict = "accept" | "reject";

export interface AssetData {
  details: Details;
  parts: NamedPart[];
}

/** Each edit gives the server's answer, or nothing if it failed and the person has been told. */
export interface AssetEditor {
  say(edits: Edits, part?: string | null): Promise<Notes[] | undefined>;
  editPart(name: string, edits: PartEdits): Promise<Notes[] | undefined>;
  removePart(id: string): Promise<Notes | undefined>;
  judge(verdict: Verdict, suggestions: Suggestion[]): Promise<Suggestion[] | undefined>;
  travel(way: "undo" | "redo"): Promise<Edit | undefined>;
  /** Called after each edit that changed something, and when somebody else's has come between. */
  listeners: Set<(event: "edited" | "conflict") => void>;
}

export interface OpenAsset extends AssetData {
  editor: AssetEditor;
}

async function fetchAsset(id: string): Promise<AssetData> {
  // In this order the parts are never older than the revision that guards them.
  const details = await get<Details>(assetUrl(id));
  return { details, parts: await get(assetUrl(id, "/parts")) };
}

export function useAsset(id: string): Load<OpenAsset> {
  const first = useLoad(() => fetchAsset(id), [id]);
  const [latest, setLatest] = useState<OpenAsset>();
  const opened = useMemo(() => first.data && { ...first.data, editor: editorOf(first.data, setLatest) }, [first.data]);
  return { ...first, data: latest?.editor === opened?.editor ? latest : opened };
}

/** Edits go one after another, each with the revision that the person has seen, so none overwrites another's unseen. */
function editorOf(first: AssetData, show: (asset: OpenAsset) => void): AssetEditor {
  const { id } = first.details;
  let { revision } = first.details;
  let queue: Promise<unknown> = Promise.resolve();

  async function refresh(): Promise<void> {
    const data = await fetchAsset(id);
    revision = data.details.revision;
    pictureMarks.set(id, revision);
    show({ ...data, editor });
  }

  async function carryOut<T>(method: string, path: string, body?: object): Promise<T> {
    const before = revision;
    try {
      const result = await send<T>(method, url(path, { revision, asset: id }), body);
      await refresh();
      if (revision !== before && !/^\/api\/(un|re)do/.test(path))
        for (const listener of editor.listeners) listener("edited");
      return result;
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 409)) throw error;
      await refresh();
      for (const listener of editor.listeners) listener("conflict");
      throw new Error(
        `Not saved. ${error.message.replace(/; look.*/, "")}. You now see that change, and can make yours again.`,
      );
    }
  }

  function edit<T>(method: string, path: string, body?: object): Promise<T | undefined> {
    let result: T | undefined;
    const work = async (): Promise<void> => {
      result = await carryOut<T>(method, path, body);
    };
    queue = queue.then(() => attempt(work));
    return queue.then(() => result);
  }

  const partUrl = (part: string): string => assetUrl(id, `/parts/${encodeURIComponent(part)}`);
  const editor: AssetEditor = {
    say: (edits, part) => edit("POST", "/api/annotations", { assets: [id], part, edits }),
    editPart: (name, edits) => edit("PATCH", partUrl(name), edits),
    removePart: (part) => edit("DELETE", partUrl(part)),
    judge: (verdict, chosen) => edit("POST", `/api/${verdict}`, { assets: [id], names: chosen.map(({ iri }) => iri) }),
    async travel(way) {
      const done = await edit<Edit>("POST", `/api/${way}`);
      if (done) tell(`${way === "undo" ? "Undid" : "Redid"}: ${done.action}`);
      return done;
    },
    listeners: new Set(),
  };
  return editor;
}

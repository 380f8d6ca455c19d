import { useMemo, useState } from "preact/hooks";
import { ApiError, assetUrl, get, sendEdit, url } from "../api/client";
import type { Details, Edit, Edits, NamedPart, Notes, PartEdits, Suggestion } from "../api/types";
import { pictureMarks } from "./library";
import { attempt, tell } from "./notices";
import { type Load, useLoad } from "./useLoad";

export type Verdict = "accept" | "reject";
export type Way = "undo" | "redo";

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
  /** Goes back or forth among the edits that were made through this editor, and never to another person's. */
  travel(way: Way): Promise<Edit | undefined>;
  /** Undoes or redoes an edit of the asset's history, whoever made it. Without a number it is the next in that way. */
  reverse(way: Way, number?: number): Promise<Edit | undefined>;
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
  /** The numbers of this editor's edits that stand, and of those that it has undone. The last is next. */
  const own: Record<Way, number[]> = { undo: [], redo: [] };

  async function refresh(): Promise<void> {
    const data = await fetchAsset(id);
    revision = data.details.revision;
    pictureMarks.set(id, revision);
    show({ ...data, editor });
  }

  async function carryOut<T>(method: string, path: string, body?: object, number?: number): Promise<T> {
    try {
      const { result, edit } = await sendEdit<T>(method, url(path, { revision, asset: id, edit: number }), body);
      await refresh();
      if (edit !== undefined) {
        own.undo.push(edit);
        own.redo = [];
        for (const listener of editor.listeners) listener("edited");
      }
      return result;
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 409)) throw error;
      const seen = revision;
      await refresh();
      if (revision === seen) throw error;
      for (const listener of editor.listeners) listener("conflict");
      throw new Error(
        `Not saved. ${error.message.replace(/; look.*/, "")}. You now see that change, and can make yours again.`,
      );
    }
  }

  function inTurn<T>(work: () => Promise<T>): Promise<T | undefined> {
    let result: T | undefined;
    const keepResult = async (): Promise<void> => {
      result = await work();
    };
    queue = queue.then(() => attempt(keepResult));
    return queue.then(() => result);
  }

  function edit<T>(method: string, path: string, body?: object): Promise<T | undefined> {
    return inTurn(() => carryOut<T>(method, path, body));
  }

  async function reverse(way: Way, number?: number): Promise<Edit> {
    const done = await carryOut<Edit>("POST", `/api/${way}`, undefined, number);
    if (own[way].includes(done.number)) {
      own[way] = own[way].filter((other) => other !== done.number);
      own[way === "undo" ? "redo" : "undo"].push(done.number);
    }
    tell(`${way === "undo" ? "Undid" : "Redid"}: ${done.action}`);
    return done;
  }

  async function travel(way: Way): Promise<Edit | undefined> {
    const number = own[way].at(-1);
    if (number !== undefined) return reverse(way, number);
    tell(`You have nothing to ${way} on this page. History has the asset's other edits.`);
    return undefined;
  }

  const partUrl = (part: string): string => assetUrl(id, `/parts/${encodeURIComponent(part)}`);
  const editor: AssetEditor = {
    say: (edits, part) => edit("POST", "/api/annotations", { assets: [id], part, edits }),
    editPart: (name, edits) => edit("PATCH", partUrl(name), edits),
    removePart: (part) => edit("DELETE", partUrl(part)),
    judge: (verdict, chosen) => edit("POST", `/api/${verdict}`, { assets: [id], names: chosen.map(({ iri }) => iri) }),
    travel: (way) => inTurn(() => travel(way)),
    reverse: (way, number) => inTurn(() => reverse(way, number)),
    listeners: new Set(),
  };
  return editor;
}

import { useEffect, useMemo, useReducer, useRef } from "preact/hooks";
import type { NamedPart, Suggestion } from "../../api/types";
import { useParameter } from "../../state/address";
import type { OpenAsset } from "../../state/useAsset";
import { fromRanges, type Selection, sizeOf, toRanges } from "../../view/triangles";
import { partOf } from "../../view/useEvidence";

/** Steps that can be undone. Each may hold a byte for every triangle. */
const REMEMBERED = 100;

/** What a person is working on. */
interface Focus {
  /** A part's id, or a suggestion's IRI. */
  subject: string;
  /** The selection, where it is other than the subject's own triangles. */
  draft: Selection | null;
}

/** A change of the focus, or with `isSaved` an edit on the server, with the focus from its other side. */
interface Step extends Focus {
  isSaved: boolean;
}

export interface Work {
  selection: Selection;
  size: number;
  /** Whether the selection is not what is stored. */
  isDraft: boolean;
  part: NamedPart | undefined;
  suggestion: Suggestion | undefined;
  canUndo: boolean;
  canRedo: boolean;
  select(selection: Selection): void;
  /** Turns to a part, a suggestion, or with "" to nothing. Only the loss of a draft is a step to undo. */
  open(subject: string): void;
  /** Turns to something after an edit, which has taken the draft with it. */
  moveOn(subject: string): void;
  /** Lets a person start on the next part while the draft is being saved. It comes back if that fails. */
  whileSaving(saving: Promise<unknown>): Promise<boolean>;
  travel(way: "undo" | "redo"): Promise<void>;
}

/** For each version of an asset, what was selected and not saved when its page was left. */
const unsaved = new Map<string, Focus>();

addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

/** The selection, and one history of the changes to it and of the edits that were saved. */
export function useWork({ details, parts, editor }: OpenAsset): Work {
  const [linked, setLinked] = useParameter("part");
  const version = details.versions[0]?.id ?? details.id;
  const left = unsaved.get(version);
  const state = useRef({
    focus: left && (!linked || left.subject.endsWith(linked)) ? left : { subject: linked, draft: null },
    undo: [] as Step[],
    redo: [] as Step[],
    saving: [] as Focus[],
    travels: Promise.resolve(),
  }).current;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const { subject, draft } = state.focus;
  const asked = details.suggestions.find(({ iri }) => iri === subject || iri.endsWith(`:${subject}`));
  const part = parts.find(({ id }) => id === subject) ?? partOf(asked, parts);
  const stored = useMemo(
    () => fromRanges(part?.triangles ?? "", details.triangles),
    [part?.triangles, details.triangles],
  );
  const selection = draft ?? stored;
  const size = useMemo(() => sizeOf(selection), [selection]);

  function remember(isSaved: boolean): void {
    state.undo = [...state.undo.slice(1 - REMEMBERED), { ...((isSaved && state.saving[0]) || state.focus), isSaved }];
    state.redo = [];
  }
  function turnTo(focus: Focus): void {
    state.focus = focus;
    if (focus.draft?.includes(1)) unsaved.set(version, focus);
    else unsaved.delete(version);
    setLinked(focus.subject.replace("urn:shapewright:part:", ""));
    redraw();
  }
  async function travelOnce(way: "undo" | "redo"): Promise<void> {
    const step = state[way].at(-1);
    if (!step || state.saving.length > 0 || (step.isSaved && !(await editor.travel(way)))) return;
    state[way].pop();
    state[way === "undo" ? "redo" : "undo"].push({ ...state.focus, isSaved: step.isSaved });
    turnTo(step);
  }
  useEffect(() => {
    const listener = (event: "edited" | "conflict"): void => {
      // After somebody else's edit, the server's next step back is not this person's.
      if (event === "conflict")
        Object.assign(state, {
          undo: state.undo.slice(state.undo.findLastIndex((step) => step.isSaved) + 1),
          redo: [],
        });
      else remember(true);
      redraw();
    };
    editor.listeners.add(listener);
    return () => void editor.listeners.delete(listener);
  }, [editor]);

  return {
    selection,
    size,
    part,
    isDraft: draft !== null,
    suggestion: asked,
    canUndo: state.undo.length > 0,
    canRedo: state.redo.length > 0,
    select(next) {
      if (next.every((mark, face) => mark === selection[face])) return;
      remember(false);
      turnTo({ subject: part?.id ?? "", draft: toRanges(next) === (part?.triangles ?? "") ? null : next });
    },
    open(next) {
      if (state.focus.draft) remember(false);
      turnTo({ subject: next, draft: null });
    },
    moveOn: (next) => turnTo({ subject: next, draft: null }),
    async whileSaving(saving) {
      const before = state.focus;
      state.saving.push(before);
      turnTo({ subject: "", draft: null });
      const isSaved = Boolean(await saving);
      state.saving = state.saving.filter((focus) => focus !== before);
      if (!isSaved && state.focus.draft) remember(false);
      if (!isSaved) turnTo(before);
      return isSaved;
    },
    travel(way) {
      state.travels = state.travels.then(() => travelOnce(way));
      return state.travels;
    },
  };
}

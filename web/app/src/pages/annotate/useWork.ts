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

/** The selection, and one history of the changes to it and of the edits that were saved. */
export function useWork({ details, parts, editor }: OpenAsset): Work {
  const [linked, setLinked] = useParameter("part");
  const state = useRef({
    focus: { subject: linked, draft: null } as Focus,
    undo: [] as Step[],
    redo: [] as Step[],
    saving: [] as Focus[],
    isTravelling: false,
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
    setLinked(focus.subject.replace("urn:shapewright:part:", ""));
    redraw();
  }
  useEffect(() => {
    const listener = (event: "edited" | "conflict"): void => {
      // After somebody else's edit, the server's next step back is not this person's.
      if (event === "conflict") Object.assign(state, { undo: [], redo: [] });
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
    async travel(way) {
      const step = state[way].at(-1);
      if (!step || state.isTravelling || state.saving.length > 0) return;
      state.isTravelling = true;
      const isDone = !step.isSaved || (await editor.travel(way));
      state.isTravelling = false;
      if (!isDone) return;
      state[way].pop();
      state[way === "undo" ? "redo" : "undo"].push({ ...state.focus, isSaved: step.isSaved });
      turnTo(step);
    },
  };
}

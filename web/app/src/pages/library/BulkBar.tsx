import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { send, sendEdit, url } from "../../api/client";
import type { Edits } from "../../api/types";
import { libraryChanged } from "../../state/library";
import { attempt, tell } from "../../state/notices";
import { useKeys } from "../../state/useKeys";
import { ConceptPicker } from "../../ui/ConceptPicker";
import { counted, grouped } from "../../ui/format";
import { IconButton } from "../../ui/IconButton";
import { LineForm } from "../../ui/LineForm";
import { Spinner } from "../../ui/Status";
import type { Results } from "./useResults";

interface Props {
  results: Results;
  chosen: Set<string>;
  onChoose: (chosen: Set<string>) => void;
}

export function BulkBar({ results, chosen, onChoose }: Props): VNode {
  const [isBusy, setBusy] = useState(false);
  const busily = (work: () => Promise<unknown>): Promise<boolean> => {
    setBusy(true);
    return attempt(work).finally(() => setBusy(false));
  };
  const say = (edits: Edits, told: string): Promise<boolean> =>
    busily(async () => {
      const { edit } = await sendEdit("POST", "/api/annotations", { assets: [...chosen], edits });
      const undo = async (): Promise<void> => {
        await send("POST", url("/api/undo", { edit }));
        libraryChanged();
      };
      libraryChanged();
      if (edit === undefined) tell("Nothing changed.");
      else tell(`${told} ${counted(chosen.size, "asset")}`, undo);
    });
  const clear = (): void => onChoose(new Set());
  const all = (): Promise<boolean> => busily(async () => onChoose(new Set(await results.ids(0, results.total))));
  useKeys({ Escape: clear, "Ctrl+a": all });
  const tags = results.facets.tag?.map(({ value }) => value);
  return (
    <section class="bulk" aria-label="Selected assets">
      <b>{grouped(chosen.size)} selected</b>
      <button type="button" onClick={all}>
        Select all {grouped(results.total)}
      </button>
      <LineForm label="Add a tag" choices={tags} onSubmit={(tag) => say({ tags: [tag] }, `Added “${tag}” to`)} />
      <LineForm
        label="Remove a tag"
        choices={tags}
        onSubmit={(tag) => say({ untags: [tag] }, `Removed “${tag}” from`)}
      />
      <ConceptPicker
        label="Add a class"
        onPick={({ iri, label }) => say({ classes: [iri] }, `Gave the class ${label} to`)}
      />
      {isBusy && <Spinner label="Saving" />}
      <IconButton icon={X} label="Select none" shortcut="Esc" onClick={clear} />
    </section>
  );
}

import { ScanSearch, Upload } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { droppedFiles, type Picked } from "../../api/files";
import { attempt } from "../../state/notices";

type Taker = (files: Picked[]) => unknown;

/** Covers the page while files are dragged over it. */
export function DropZone({ onAdd, onSearch }: { onAdd?: Taker; onSearch?: Taker }): VNode {
  const [over, setOver] = useState<string | null>(null);
  useEffect(() => {
    const zoneOf = ({ target }: DragEvent): string =>
      (target instanceof Element && target.closest<HTMLElement>("[data-zone]")?.dataset.zone) || "";
    const listening = new AbortController();
    const listen = (
      name: "dragenter" | "dragover" | "dragleave" | "drop",
      listener: (event: DragEvent, files: DataTransfer) => void,
    ): void => {
      const withFiles = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        listener(event, event.dataTransfer);
      };
      addEventListener(name, withFiles, { signal: listening.signal });
    };
    listen("dragenter", (event) => setOver(zoneOf(event)));
    listen("dragover", (event) => setOver(zoneOf(event)));
    listen("dragleave", ({ relatedTarget }) => relatedTarget ?? setOver(null));
    listen("drop", (event, files) => {
      const take = (zoneOf(event) === "search" ? onSearch : onAdd) ?? onSearch;
      setOver(null);
      void attempt(async () => take?.(await droppedFiles(files)));
    });
    return () => listening.abort();
  }, [onAdd, onSearch]);
  return (
    <div class="drop" hidden={over === null}>
      {onAdd && (
        <div data-zone="add" class={over === "add" ? "over" : undefined}>
          <Upload size={36} />
          <h2>Add to the library</h2>
          <p>Models with their textures, folders or ZIP archives</p>
        </div>
      )}
      {onSearch && (
        <div data-zone="search" class={over === "search" ? "over" : undefined}>
          <ScanSearch size={36} />
          <h2>Find similar shapes</h2>
          <p>The model is not kept</p>
        </div>
      )}
    </div>
  );
}

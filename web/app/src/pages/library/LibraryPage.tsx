import { FolderUp, ScanSearch, Upload } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { url } from "../../api/client";
import type { Picked } from "../../api/files";
import { changed, go, useAddress, useTitle } from "../../state/address";
import { useSession } from "../../state/session";
import { store } from "../../state/store";
import { Choices } from "../../ui/Choices";
import { FileButton } from "../../ui/FileButton";
import { counted } from "../../ui/format";
import { Empty, Loaded, Spinner } from "../../ui/Status";
import { BulkBar } from "./BulkBar";
import { DropZone } from "./DropZone";
import { Facets } from "./Facets";
import { Grid } from "./Grid";
import { Likeness } from "./Likeness";
import { SearchBox } from "./SearchBox";
import { addFiles } from "./Uploads";
import { type Results, type Search, useResults } from "./useResults";

/** The model that was dropped to search with. A URL cannot hold it. */
const example = store<Picked[]>([]);

function searchWith(files: Picked[]): void {
  example.set(files);
  go(url("/", { like: "file" }));
}

export function LibraryPage(): VNode {
  const parameters = useAddress().searchParams;
  const { can_write } = useSession();
  const search: Search = {
    text: parameters.get("q") ?? "",
    parts: parameters.has("parts"),
    like: parameters.get("like"),
    part: parameters.get("part"),
    structure: parameters.has("structure"),
    files: example.use(),
  };
  const results = useResults(search);
  const [chosen, setChosen] = useState(new Set<string>());
  const isOfParts = search.parts || search.part !== null;
  const { data } = results;
  const isEmpty = data?.total === 0 && parameters.size === 0 && !results.isLoading;
  useEffect(() => setChosen(new Set()), [isOfParts, search.text, search.like]);
  useTitle(search.text || "Library");
  return (
    <main class="library">
      <div class="toolbar">
        <SearchBox text={search.text} />
        {search.part === null && (
          <Choices
            label="What to find"
            options={[
              ["", "Assets"],
              ["parts", "Parts"],
            ]}
            chosen={search.parts ? "parts" : ""}
            onChoose={(kind) => go(changed({ parts: kind !== "", structure: null }))}
          />
        )}
        <FileButton onPick={searchWith}>
          <ScanSearch size={16} /> Search by model
        </FileButton>
        {can_write && !isEmpty && <AddButtons />}
      </div>
      {isEmpty ? (
        <Welcome />
      ) : (
        <>
          <aside class="scroll" aria-label="Narrow the search">
            {search.like !== null ? (
              <Likeness search={search} />
            ) : (
              <Facets facets={data?.facets ?? {}} text={search.text} />
            )}
          </aside>
          <section class="results" aria-label="Results" aria-busy={results.isLoading}>
            <Loaded from={results}>
              {(found) => (
                <>
                  <Summary
                    found={found}
                    noun={isOfParts ? "part" : "asset"}
                    isLike={search.like !== null}
                    isLoading={results.isLoading}
                  />
                  {found.total === 0 ? (
                    <Nothing />
                  ) : (
                    <Grid results={found} chosen={chosen} onChoose={can_write && !isOfParts ? setChosen : undefined} />
                  )}
                  {chosen.size > 0 && <BulkBar results={found} chosen={chosen} onChoose={setChosen} />}
                </>
              )}
            </Loaded>
          </section>
        </>
      )}
      <DropZone onAdd={can_write ? addFiles : undefined} onSearch={isEmpty ? undefined : searchWith} />
    </main>
  );
}

function Summary({
  found,
  noun,
  isLike,
  isLoading,
}: {
  found: Results;
  noun: string;
  isLike: boolean;
  isLoading: boolean;
}): VNode {
  return (
    <p class="summary row" role="status">
      <b>{counted(found.total, noun)}</b>
      <span class="faint line">{[...(isLike ? ["The most similar first"] : []), ...found.notes].join(" · ")}</span>
      {isLoading && <Spinner />}
    </p>
  );
}

function AddButtons(): VNode {
  return (
    <>
      <FileButton isFolder onPick={addFiles}>
        <FolderUp size={16} /> Add a folder
      </FileButton>
      <FileButton look="primary" onPick={addFiles}>
        <Upload size={16} /> Add files
      </FileButton>
    </>
  );
}

function Welcome(): VNode {
  return (
    <div class="welcome">
      <Empty title="The library is empty">
        <p>
          Drop models, a folder or a ZIP archive anywhere on this page. Each is repaired, cut into parts and given a
          class.
        </p>
        <div class="row">{useSession().can_write && <AddButtons />}</div>
        <p class="faint">
          glTF, GLB, FBX, OBJ, PLY, STL, OFF, COLLADA and 3MF. For a large collection, run{" "}
          <code>shapewright add FOLDER</code>.
        </p>
      </Empty>
    </div>
  );
}

function Nothing(): VNode {
  return (
    <Empty title="Nothing matches">
      <p>Try fewer words, or a broader class.</p>
      <a href="/">Show everything</a>
    </Empty>
  );
}

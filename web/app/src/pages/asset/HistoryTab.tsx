import { Redo2, Trash2, Undo2 } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { assetUrl, get, send, url } from "../../api/client";
import type { Details, Edit } from "../../api/types";
import { go } from "../../state/address";
import { attempt, tell } from "../../state/notices";
import { useSession } from "../../state/session";
import type { OpenAsset } from "../../state/useAsset";
import { useLoad } from "../../state/useLoad";
import { Dialog } from "../../ui/Dialog";
import { Section } from "../../ui/Facts";
import { counted } from "../../ui/format";
import { IconButton } from "../../ui/IconButton";
import { Loaded } from "../../ui/Status";

const time = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function HistoryTab({ asset: { details, editor } }: { asset: OpenAsset }): VNode {
  const { can_write } = useSession();
  const history = useLoad(
    (signal) => get<Edit[]>(url("/api/history", { asset: details.id, limit: 200 }), signal),
    [details],
  );
  const edits = history.data ?? [];
  const latest = edits.find((edit) => !edit.undone);
  const buttons = can_write && (
    <>
      <IconButton
        icon={Undo2}
        label="Undo the latest"
        disabled={!latest}
        onClick={() => editor.reverse("undo", latest?.number)}
      />
      <IconButton icon={Redo2} label="Redo" disabled={!edits[0]?.undone} onClick={() => editor.reverse("redo")} />
    </>
  );
  return (
    <>
      <Section title="Edits" aside={buttons}>
        <Loaded from={history}>
          {(all) => (
            <ol class="timeline">
              {all.length === 0 && <li class="faint">Nobody has edited it yet.</li>}
              {all.map(({ number, action, author, undone, time: when }) => (
                <li key={number} class="prose">
                  <div class={undone ? "undone" : undefined}>
                    {action.replace(`${details.name}: `, "").replaceAll(/\bsw:(\w+)=/g, "$1 = ")}
                  </div>
                  <span class="faint">
                    {author !== "unknown" && `${author}, `}
                    {time.format(new Date(when))}
                    {undone && `, undone by ${undone[0]}`}
                  </span>
                </li>
              ))}
            </ol>
          )}
        </Loaded>
      </Section>
      <Section title="Versions">
        <ol class="timeline">
          {details.versions.map(({ id, format, files }, index) => (
            <li key={id} title={files.join("\n")}>
              <div>
                {index === 0 ? "Present" : "Earlier"} <code>{id.split("-")[1]}</code>
              </div>
              <span class="faint">
                {format.toUpperCase()}
                {files.length > 0 && ` with ${counted(files.length, "other file")}`}
              </span>
            </li>
          ))}
        </ol>
      </Section>
      {can_write && <Removal details={details} />}
    </>
  );
}

function Removal({ details: { id, name, revision } }: { details: Details }): VNode {
  const [isAsking, setAsking] = useState(false);
  const remove = async (): Promise<void> => {
    setAsking(false);
    await send("DELETE", assetUrl(id, "", { revision }));
    tell(`Removed ${name}`);
    go("/");
  };
  return (
    <Section title="Remove">
      <div>
        <button type="button" class="danger" onClick={() => setAsking(true)}>
          <Trash2 size={16} /> Remove from the library
        </button>
      </div>
      {isAsking && (
        <Dialog title={`Remove ${name}?`} onClose={() => setAsking(false)}>
          <p>
            All that was said of it goes too, and this cannot be undone. Its source file stays, unless it was uploaded.
          </p>
          <div>
            <button type="button" class="danger" onClick={() => attempt(remove)}>
              Remove for good
            </button>
          </div>
        </Dialog>
      )}
    </Section>
  );
}

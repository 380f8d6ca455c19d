import { Shapes, Split, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { NamedPart, PartEdits } from "../../api/types";
import { attempt, tell } from "../../state/notices";
import { useSession } from "../../state/session";
import type { OpenAsset } from "../../state/useAsset";
import { useKeys } from "../../state/useKeys";
import { Facts, Section } from "../../ui/Facts";
import { area, grouped, length, volume } from "../../ui/format";
import { IconButton } from "../../ui/IconButton";
import { likeLink } from "../../ui/links";
import { NotesEditor } from "../../ui/NotesEditor";
import { Download } from "../asset/Download";
import type { Work } from "./useWork";

interface Props {
  asset: OpenAsset;
  work: Work;
  part: NamedPart;
  close: VNode;
}

/** A kept part: its name, what is said of it, and its measures. */
export function PartPanel({ asset, work, part, close }: Props): VNode {
  const { details, editor, parts } = asset;
  const { can_write } = useSession();
  const notes = details.notes.find((own) => own.part === part.id);
  const others = parts.filter((other) => !other.is_suggested && other.id !== part.id);
  const { scale } = details.placement;
  const [partner, setPartner] = useState("");

  async function change(name: string, { merge = [], ...rest }: PartEdits): Promise<number | undefined> {
    const made = await editor.editPart(name.replaceAll(":", " "), { merge: [part.id, ...merge], ...rest });
    if (made) work.moveOn(made[0]?.part ?? "");
    return made?.length;
  }
  const rename = (name: string): Promise<boolean> =>
    attempt(async () => {
      if (!name.trim()) throw new Error("A part needs a name.");
      if (others.some((other) => other.name.toLowerCase() === name.trim().toLowerCase()))
        throw new Error(`Another part is called ${name}.`);
      void change(name, {});
    });
  async function split(): Promise<void> {
    const count = await change(part.name, { split: true });
    if (count)
      tell(
        count > 1 ? `Split into ${count} parts` : "It is all one piece. To cut it, erase some of it and name the rest.",
      );
  }
  async function merge(): Promise<void> {
    const other = others.find(({ id }) => id === partner);
    setPartner("");
    if (other && (await change(part.name, { merge: [other.id] }))) tell(`Merged ${other.name} into ${part.name}`);
  }
  const remove = async (): Promise<unknown> => (await editor.removePart(part.id)) && work.moveOn("");
  useKeys({ Delete: can_write && remove });

  const measures = notes?.measures;
  return (
    <>
      <Section title="Part" aside={close}>
        <fieldset class="column" disabled={!can_write}>
          <input
            type="text"
            class="name"
            aria-label="Name"
            defaultValue={part.name}
            onChange={(event) => rename(event.currentTarget.value)}
          />
          {notes?.needs_review && (
            <p class="warning">The file has changed since this part was made. Is it still right?</p>
          )}
          {notes?.needs_review && (
            <button type="button" onClick={() => editor.say({}, part.id)}>
              It is right
            </button>
          )}
          {notes && <NotesEditor asset={asset} notes={notes} />}
          <div class="row">
            <select
              class="grow faint"
              aria-label="Merge with"
              value={partner}
              disabled={others.length === 0}
              onChange={(event) => setPartner(event.currentTarget.value)}
            >
              <option value="">Merge with…</option>
              {others.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </select>
            {partner && (
              <button type="button" class="primary" onClick={merge}>
                Merge
              </button>
            )}
            <button type="button" title="Make each separate piece a part" onClick={split}>
              <Split size={16} /> Split
            </button>
            <IconButton icon={Trash2} label="Delete the part" shortcut="Delete" onClick={remove} />
          </div>
        </fieldset>
        <div class="row">
          <a class="button" href={likeLink(details.id, part.id)}>
            <Shapes size={16} /> Similar parts
          </a>
          <Download details={details} part={part} />
        </div>
      </Section>
      {measures && (
        <Section title="Measures">
          <Facts
            of={[
              ["length", length(measures.length * scale)],
              ["girth", length(measures.girth * scale)],
              ["area", area(measures.area * scale ** 2)],
              ["volume", volume(measures.volume * scale ** 3)],
              ["triangles", grouped(measures.triangles)],
              ["touches", measures.adjacent.join(", ")],
              ["overlaps", measures.overlaps.join(", ")],
              ["contains", measures.contains.join(", ")],
            ]}
          />
        </Section>
      )}
    </>
  );
}

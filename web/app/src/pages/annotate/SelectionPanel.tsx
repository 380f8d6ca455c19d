import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Concept, NamedPart } from "../../api/types";
import { tell } from "../../state/notices";
import type { OpenAsset } from "../../state/useAsset";
import { useKeys } from "../../state/useKeys";
import { ConceptPicker } from "../../ui/ConceptPicker";
import { Section } from "../../ui/Facts";
import { counted } from "../../ui/format";
import { IconButton } from "../../ui/IconButton";
import { toRanges } from "../../view/triangles";
import { PartPanel } from "./PartPanel";
import type { Work } from "./useWork";

/** The first of "arm", "arm 2", "arm 3" and so on that is not taken. */
function freeName(wanted: string, names: string[]): string {
  const taken = new Set(names.map((name) => name.toLowerCase()));
  let name = wanted;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted} ${number}`;
  return name;
}

/** Makes the selection a part, or shows the part that it is. */
export function SelectionPanel({ asset, work, canWrite }: { asset: OpenAsset; work: Work; canWrite: boolean }): VNode {
  const { part, isDraft, size } = work;
  const field = useRef<HTMLInputElement>(null);
  const beingSaved = useRef(new Set<string>()).current;
  const triangles = (): string[] => [`triangles:${toRanges(work.selection)}`];
  const canName = canWrite && isDraft && size > 0;

  async function make(wanted: string, concept?: Concept): Promise<void> {
    const name = freeName(wanted, [
      ...asset.parts.filter((own) => !own.is_suggested).map((own) => own.name),
      ...beingSaved,
    ]);
    beingSaved.add(name);
    const saving = asset.editor.editPart(name, { add: triangles(), say: { classes: concept ? [concept.iri] : [] } });
    if (await work.whileSaving(saving)) tell(`Named ${name}`);
    beingSaved.delete(name);
  }
  async function save({ id, name }: NamedPart): Promise<void> {
    // A part that has only a number, or is only suggested, becomes one of the person's own.
    const saved = await asset.editor.editPart(name.replaceAll(":", " "), {
      merge: [id],
      clear: true,
      add: triangles(),
    });
    if (saved) work.moveOn(saved[0]?.part ?? "");
  }
  const saveOpen = canName && part && (() => save(part));
  useKeys({
    letter: canName && !part && (() => field.current?.focus()),
    Enter: saveOpen,
    a: part?.is_suggested && saveOpen,
  });

  const close = <IconButton icon={X} label="Select nothing" shortcut="Esc" onClick={() => work.open("")} />;
  if (!isDraft && part && !part.is_suggested)
    return <PartPanel key={part.id} asset={asset} work={work} part={part} close={close} />;
  if (!isDraft) {
    return (
      <Section title="Selection">
        <p class="faint invitation">
          {part && canWrite ? (
            <>
              <kbd>A</kbd> accepts {part.name} and <kbd>R</kbd> rejects it. Brush or pick to correct it first.
            </>
          ) : (
            `Click segments of the model${canWrite ? ", then type what they are." : "."}`
          )}
        </p>
      </Section>
    );
  }
  return (
    <Section title={part ? `Changing ${part.name}` : "Selection"} aside={close}>
      <p role="status">{counted(size, "triangle")}</p>
      {canName && part && (
        <button type="button" class="primary" onClick={() => save(part)}>
          Save {part.name} <kbd>Enter</kbd>
        </button>
      )}
      {canName && (
        <ConceptPicker
          label={part ? "Or make it a new part" : "Type what it is"}
          isForPart
          field={field}
          onPick={(concept) => make(concept.label, concept)}
          onName={make}
        />
      )}
    </Section>
  );
}

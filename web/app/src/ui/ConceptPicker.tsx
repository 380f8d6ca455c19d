import { ListTree } from "lucide-preact";
import type { Ref, VNode } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { Concept } from "../api/types";
import { useConcepts } from "../state/library";
import { ConceptTree } from "./ConceptTree";
import { givable, matching, ofParts } from "./concepts";
import { Dialog } from "./Dialog";
import { IconButton } from "./IconButton";

const SHOWN = 7;

interface Props {
  label: string;
  isForPart?: boolean;
  onPick: (concept: Concept) => unknown;
  /** Offers to take the text as a name with no class. */
  onName?: (name: string) => unknown;
  field?: Ref<HTMLInputElement>;
}

/** Chooses a class by a few letters, or by browsing the ontologies. */
export function ConceptPicker({ label, isForPart, onPick, onName, field }: Props): VNode {
  const concepts = useConcepts().data;
  const classes = useMemo(() => givable(concepts, "class"), [concepts]);
  const likely = useMemo(() => (isForPart ? ofParts(classes) : undefined), [classes, isForPart]);
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const [isBrowsing, setBrowsing] = useState(false);
  const list = useId();
  const optionsFor = (typed: string): { name: string; note: string; take: () => unknown }[] => {
    const found = matching(classes, typed, likely).slice(0, SHOWN);
    const synonym = ({ label, synonyms }: Concept): string | undefined =>
      label.includes(typed.toLowerCase()) ? undefined : synonyms.find((name) => name.includes(typed.toLowerCase()));
    const options = found.map((concept) => ({
      name: synonym(concept) ? `${concept.label} (${synonym(concept)})` : concept.label,
      note: concept.definition ?? "",
      take: () => onPick(concept),
    }));
    if (onName)
      options.push({ name: `“${typed.trim()}”`, note: "Only a name, with no class", take: () => onName(typed.trim()) });
    return typed.trim() ? options : [];
  };
  const options = optionsFor(text);
  const type = (next: string): void => {
    setText(next);
    setActive(0);
  };
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLInputElement }): void => {
    const step = { ArrowDown: 1, ArrowUp: options.length - 1 }[event.key];
    // A quick typist's Enter can come before the list is drawn again.
    const option = optionsFor(event.currentTarget.value)[active];
    if (step !== undefined && options.length > 0) setActive((active + step) % options.length);
    else if (event.key === "Escape" || (event.key === "Enter" && option)) {
      if (event.key === "Enter") option?.take();
      event.currentTarget.value = "";
      event.currentTarget.blur();
    } else return;
    event.preventDefault();
  };
  return (
    <div class="picker row">
      <input
        ref={field}
        type="text"
        role="combobox"
        aria-label={label}
        aria-expanded={options.length > 0}
        aria-controls={list}
        aria-activedescendant={options.length > 0 ? `${list}-${active}` : undefined}
        placeholder={label}
        autocomplete="off"
        spellcheck={false}
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => type("")}
      />
      <IconButton icon={ListTree} label="Browse the ontology" onClick={() => setBrowsing(true)} />
      <div id={list} role="listbox" class="popup" hidden={!text.trim()}>
        {options.map(({ name, note, take }, index) => (
          <div
            key={name + note}
            id={`${list}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onMouseDown={take}
          >
            <b>{name}</b>
            <span class="line faint">{note}</span>
          </div>
        ))}
        {options.length === 0 && <p class="faint">No class is called so.</p>}
      </div>
      {isBrowsing && (
        <Dialog title="Choose a class" onClose={() => setBrowsing(false)}>
          <ConceptTree
            concepts={classes}
            onChoose={(concept) => {
              setBrowsing(false);
              onPick(concept);
            }}
          />
        </Dialog>
      )}
    </div>
  );
}

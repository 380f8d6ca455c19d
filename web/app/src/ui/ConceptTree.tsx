import { ChevronRight } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Concept } from "../api/types";
import { matching } from "./concepts";
import { compact } from "./format";

const MAX_MATCHES = 200;

interface Props {
  concepts: Concept[];
  /** An IRI. The tree opens down to it. */
  chosen?: string;
  onChoose: (concept: Concept) => void;
}

/** The hierarchy of some terms with their counts, and a field that narrows it. */
export function ConceptTree({ concepts, chosen, onChoose }: Props): VNode {
  const [text, setText] = useState("");
  const [open, setOpen] = useState(new Set<string>());
  const element = useRef<HTMLDivElement>(null);
  const { byIri, below } = useMemo(() => arrange(concepts), [concepts]);
  useEffect(() => {
    const above = new Set(byIri.get(chosen ?? "")?.broader);
    for (const iri of above) for (const next of byIri.get(iri)?.broader ?? []) above.add(next);
    if (above.size > 0) setOpen((before) => new Set([...before, ...above]));
    requestAnimationFrame(() =>
      element.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" }),
    );
  }, [chosen, byIri]);
  const toggle = (iri: string): void =>
    setOpen(new Set(open.has(iri) ? [...open].filter((own) => own !== iri) : [...open, iri]));

  // `path` keeps a cycle of subclasses from unfolding without end.
  const rows = (level: Concept[], path: string[]): VNode => (
    <ul>
      {level.map((concept) => {
        const children = text.trim() || path.includes(concept.iri) ? undefined : below.get(concept.iri);
        const count = concept.assets + concept.parts;
        return (
          <li key={concept.iri}>
            <div class="row">
              <button
                type="button"
                class="twist"
                disabled={!children}
                aria-label={`Below ${concept.label}`}
                aria-expanded={open.has(concept.iri)}
                onClick={() => toggle(concept.iri)}
              >
                <ChevronRight size={14} />
              </button>
              <button
                type="button"
                class="entry"
                aria-current={concept.iri === chosen}
                title={concept.definition ?? ""}
                onClick={() => onChoose(concept)}
              >
                <span class="line grow">{concept.label}</span>
                {count > 0 && <span class="count">{compact(count)}</span>}
              </button>
            </div>
            {children && open.has(concept.iri) && rows(children, [...path, concept.iri])}
          </li>
        );
      })}
    </ul>
  );
  const shown = text.trim() ? matching(concepts, text).slice(0, MAX_MATCHES) : (below.get("") ?? []);
  return (
    <div class="tree" ref={element}>
      <input
        type="search"
        aria-label="Find a term"
        placeholder="Find a term"
        autofocus
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <div class="scroll">{shown.length > 0 ? rows(shown, []) : <p class="faint">No term is called so.</p>}</div>
    </div>
  );
}

/** The terms by IRI, and those below each. The roots are below "". */
function arrange(concepts: Concept[]): { byIri: Map<string, Concept>; below: Map<string, Concept[]> } {
  const byIri = new Map(concepts.map((concept) => [concept.iri, concept]));
  const below = new Map<string, Concept[]>();
  for (const concept of concepts) {
    const parents = concept.broader.filter((iri) => byIri.has(iri) && iri !== concept.iri);
    for (const iri of parents.length > 0 ? parents : [""]) below.set(iri, [...(below.get(iri) ?? []), concept]);
  }
  return { byIri, below };
}

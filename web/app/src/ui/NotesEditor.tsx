import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Edits, Notes } from "../api/types";
import { useConcepts } from "../state/library";
import { useSession } from "../state/session";
import type { OpenAsset } from "../state/useAsset";
import { Chip } from "./Chip";
import { ConceptPicker } from "./ConceptPicker";
import { givable } from "./concepts";
import { type Fact, Facts } from "./Facts";
import { LineForm } from "./LineForm";
import { searchLink } from "./links";

/** Values that have controls of their own, or that come from verdicts on suggestions. */
const ELSEWHERE =
  /^(up|front|view|scale|real \w+|rejected|body plan|has (feature|landmark|skeleton|joint)|feature of|offers|tag)$/;
/** Properties that describe classes and not things. */
const OF_CLASSES = /^(typical |faces$)/;

/** What is said of an asset or a part: classes, tags, attributes and relations. */
export function NotesEditor({ asset, notes }: { asset: OpenAsset; notes: Notes }): VNode {
  const { can_write } = useSession();
  const say = (edits: Edits): Promise<unknown> => asset.editor.say(edits, notes.part);
  const isPart = notes.part !== null;
  const classChip = (name: string, look: "given" | "suggested"): VNode => (
    <Chip
      key={name}
      text={name}
      look={look}
      href={searchLink("class", name, isPart)}
      onRemove={() => say({ unclasses: [name] })}
    />
  );
  const values = Object.entries(notes.values).filter(([property]) => !ELSEWHERE.test(property));
  const facts: Fact[] = [
    [
      "class",
      [
        ...notes.classes.map((name) => classChip(name, "given")),
        ...notes.suggested_classes.map((name) => classChip(name, "suggested")),
      ],
    ],
    ["so also", notes.inferred_classes.join(", ")],
    [
      "tags",
      notes.tags.map((tag) => (
        <Chip key={tag} text={tag} href={searchLink("tag", tag, isPart)} onRemove={() => say({ untags: [tag] })} />
      )),
    ],
    ...values.map(
      ([property, all]): Fact => [
        property,
        all.map((value) => <Chip key={value} text={value} onRemove={() => say({ unset: [`${property}=${value}`] })} />),
      ],
    ),
  ];
  return (
    <>
      <Facts of={facts} />
      {notes.conflicts.map((conflict) => (
        <p key={conflict} class="warning">
          Conflict: {conflict}
        </p>
      ))}
      {can_write && (
        <>
          <ConceptPicker isForPart={isPart} label="Add a class" onPick={({ iri }) => say({ classes: [iri] })} />
          <LineForm label="Add a tag" onSubmit={(tag) => say({ tags: [tag] })} />
          <ValueForm asset={asset} say={say} />
        </>
      )}
    </>
  );
}

function ValueForm({ asset, say }: { asset: OpenAsset; say: (edits: Edits) => Promise<unknown> }): VNode {
  const concepts = useConcepts().data ?? [];
  const properties = givable(concepts, "property").filter(
    ({ label }) => !ELSEWHERE.test(label) && !OF_CLASSES.test(label),
  );
  const [iri, setIri] = useState("");
  const range = properties.find((property) => property.iri === iri)?.range;
  const named = concepts
    .filter(({ sort, broader }) => sort === "value" && broader.some((own) => range?.includes(own)))
    .map(({ label }) => label);
  const isRelation = !range?.some((kind) => kind.includes("XMLSchema")) && named.length === 0;
  return (
    <div class="row">
      <select
        class={iri ? "narrow" : "grow faint"}
        aria-label="Property"
        value={iri}
        onChange={(event) => setIri(event.currentTarget.value)}
      >
        <option value="">Add an attribute or a relation</option>
        {properties.map((property) => (
          <option key={property.iri} value={property.iri} title={property.definition ?? ""}>
            {property.label}
          </option>
        ))}
      </select>
      {iri && (
        <LineForm
          label={isRelation ? "An asset, or #part" : "Value"}
          action="Set"
          choices={isRelation ? asset.parts.map(({ name }) => `#${name}`) : named}
          onSubmit={(value) => say({ values: [[iri, value]] })}
        />
      )}
    </div>
  );
}

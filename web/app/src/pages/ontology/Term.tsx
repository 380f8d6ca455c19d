import type { VNode } from "preact";
import { get, url } from "../../api/client";
import type { Concept, Definition, Found } from "../../api/types";
import { useLoad } from "../../state/useLoad";
import { Chip } from "../../ui/Chip";
import { type Fact, Facts, Section } from "../../ui/Facts";
import { capital, counted } from "../../ui/format";
import { filter, searchLink, termLink } from "../../ui/links";
import { Loaded } from "../../ui/Status";
import { Gallery } from "../../ui/Thumb";

const EXAMPLES = 18;
/** What the page tells in other ways. */
const TOLD = ["type", "domain", "range", "hiddenLabel"];

export function Term({ term, all }: { term: Concept; all: Concept[] }): VNode {
  const definition = useLoad((signal) => get<Definition[]>(url("/api/definitions", { word: term.iri }), signal), [])
    .data?.[0];
  const chips = (concepts: Concept[]): VNode[] =>
    concepts.map(({ iri, label }) => <Chip key={iri} text={label} href={termLink(iri)} />);
  const named = (iris: string[]): VNode[] =>
    iris.flatMap(
      (iri) =>
        chips(all.filter((other) => other.iri === iri))[0] ?? <Chip key={iri} text={iri.replace(/.*[#/]/, "")} />,
    );
  const facts = Object.entries(definition?.facts ?? {}).filter(([name]) => !TOLD.includes(name));
  return (
    <div class="scroll">
      <article class="article">
        <h1 class="prose">{capital(term.label)}</h1>
        <p class="lead prose">{term.definition}</p>
        <Facts
          of={[
            ["also called", term.synonyms.join(", ")],
            ["a kind of", named(term.broader)],
            ["kinds of it", chips(all.filter(({ broader }) => broader.includes(term.iri)))],
            ["said of", named(term.domain)],
            ["takes", named(term.range)],
            ["properties", chips(all.filter(({ domain }) => domain.includes(term.iri)))],
            ...facts.map(
              ([name, values]): Fact => [
                name,
                values.join(", ") + (/^typical (width|height|depth)$/.test(name) ? " m" : ""),
              ],
            ),
            ["ontology", term.ontology],
            ["IRI", <code key="iri">{term.iri}</code>],
          ]}
        />
        {term.assets > 0 && <Members term={term} parts={false} />}
        {term.parts > 0 && <Members term={term} parts />}
      </article>
    </div>
  );
}

function Members({ term, parts }: { term: Concept; parts: boolean }): VNode {
  const found = useLoad(
    (signal) => get<Found>(url("/api/assets", { q: filter("class", term.label), parts, limit: EXAMPLES }), signal),
    [],
  );
  const title = parts ? counted(term.parts, "part") : counted(term.assets, "asset");
  return (
    <Section title={title} aside={<a href={searchLink("class", term.label, parts)}>Show in the library</a>}>
      <Loaded from={found}>{({ hits }) => <Gallery hits={hits} />}</Loaded>
    </Section>
  );
}

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { url } from "../../api/client";
import type { Concept } from "../../api/types";
import { go, useAddress, useTitle } from "../../state/address";
import { useConcepts } from "../../state/library";
import { Choices } from "../../ui/Choices";
import { ConceptTree } from "../../ui/ConceptTree";
import { termLink } from "../../ui/links";
import { Empty, Loaded } from "../../ui/Status";
import { Ontologies } from "./Ontologies";
import { Term } from "./Term";
import { Tools } from "./Tools";

const TABS = Object.entries({
  class: "Classes",
  property: "Properties",
  tools: "Tools and publications",
  ontologies: "Ontologies",
});

export function OntologyPage(): VNode {
  const parameters = useAddress().searchParams;
  const concepts = useConcepts(true);
  const term = concepts.data?.find(({ iri }) => iri === parameters.get("term"));
  const tab = parameters.get("tab") ?? (term?.sort === "property" ? "property" : "class");
  useTitle(term?.label ?? "Ontology");
  return (
    <main class="ontology">
      <Choices
        label="Pages"
        look="tabs"
        options={TABS}
        chosen={tab}
        onChoose={(next) => go(url("/ontology", { tab: next !== "class" && next }))}
      />
      <Loaded from={concepts}>
        {(all) => {
          if (tab === "tools") return <Tools concepts={all} />;
          return tab === "ontologies" ? <Ontologies /> : <Terms key={tab} all={all} sort={tab} term={term} />;
        }}
      </Loaded>
    </main>
  );
}

function Terms({ all, sort, term }: { all: Concept[]; sort: string; term: Concept | undefined }): VNode {
  // The library's own classes, such as "solid", describe no thing that people annotate.
  const shown = useMemo(
    () => all.filter((concept) => concept.sort === sort && (sort === "property" || concept.is_open)),
    [all, sort],
  );
  return (
    <div class="workspace queue">
      <aside class="panel" aria-label="Hierarchy">
        <ConceptTree concepts={shown} chosen={term?.iri} onChoose={({ iri }) => go(termLink(iri))} />
      </aside>
      {term ? (
        <Term key={term.iri} term={term} all={all} />
      ) : (
        <Empty title={`${shown.length} ${sort === "class" ? "classes" : "properties"}`}>
          <p>
            These are the words that assets and their parts are described in. Choose one to see what it means and where
            it is used.
          </p>
        </Empty>
      )}
    </div>
  );
}

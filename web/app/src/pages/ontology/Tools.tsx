import type { VNode } from "preact";
import { sparql } from "../../api/client";
import type { Concept } from "../../api/types";
import { useLoad } from "../../state/useLoad";
import { capital } from "../../ui/format";
import { Loaded } from "../../ui/Status";

const ALGORITHM = "urn:shapewright:tool#Algorithm";
const PUBLICATIONS = `SELECT ?paper ?title ?year (GROUP_CONCAT(DISTINCT ?author; separator="\\n") AS ?authors) (GROUP_CONCAT(DISTINCT STR(?tool)) AS ?tools) {
  ?paper a dcterms:BibliographicResource ; dcterms:title ?title
  OPTIONAL { ?paper dcterms:issued ?issued } OPTIONAL { ?paper dcterms:creator ?creator } OPTIONAL { ?described tool:describedIn ?paper }
  BIND(COALESCE(?issued, "") AS ?year) BIND(COALESCE(?creator, "") AS ?author) BIND(COALESCE(?described, "") AS ?tool)
} GROUP BY ?paper ?title ?year ORDER BY ?year ?title`;

export function Tools({ concepts }: { concepts: Concept[] }): VNode {
  const papers = useLoad(async (signal) => (await sparql(PUBLICATIONS, signal)).results?.bindings ?? [], []);
  const tools = concepts.filter(({ sort, broader }) => sort === "value" && broader.includes(ALGORITHM));
  return (
    <div class="scroll">
      <article class="article">
        <h1>Tools</h1>
        <p class="lead">The algorithms that work out what the library knows.</p>
        <ul class="tiles">
          {tools.map(({ iri, label, definition }) => (
            <li key={iri}>
              <h2>{capital(label)}</h2>
              <p class="prose">{definition}</p>
              <p class="faint prose">
                {papers.data?.find(({ tools }) => tools?.value.split(" ").includes(iri))?.title?.value}
              </p>
            </li>
          ))}
        </ul>
        <h1>Publications</h1>
        <Loaded from={papers}>
          {(rows) => (
            <ol class="timeline">
              {rows.map(({ paper, title, year, authors }) => (
                <li key={paper?.value} class="prose">
                  <div>{title?.value}</div>
                  {/* The store keeps no order of authors. */}
                  <span class="faint">
                    {[authors?.value.split("\n").sort().join(", "), year?.value].filter(Boolean).join(" · ")}
                  </span>
                </li>
              ))}
            </ol>
          )}
        </Loaded>
      </article>
    </div>
  );
}

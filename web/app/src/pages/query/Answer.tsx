import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { sparql } from "../../api/client";
import type { SparqlAnswer, Term } from "../../api/types";
import { useConcepts } from "../../state/library";
import { useSession } from "../../state/session";
import { useLoad } from "../../state/useLoad";
import { counted, grouped } from "../../ui/format";
import { assetLink, termLink } from "../../ui/links";
import { Empty } from "../../ui/Status";
import { Thumb } from "../../ui/Thumb";

const PAGE = 100;
/** An asset's id, or a part's with that of its asset. */
const THING = /^urn:shapewright:(?:asset:([0-9a-f]{12})|part:(([0-9a-f]{12})-[\w-]+))$/;

export function abbreviate(iri: string, prefixes: [string, string][]): string {
  const [prefix, namespace] = prefixes.find(([, own]) => iri.startsWith(own)) ?? [];
  return namespace ? `${prefix}:${iri.slice(namespace.length)}` : `<${iri}>`;
}

export function Answer({ answer }: { answer: SparqlAnswer }): VNode {
  if (answer.boolean !== undefined) return <Empty title={answer.boolean ? "Yes" : "No"} />;
  if (!answer.results)
    return (
      <Empty title={`Inserted ${counted(answer.inserted ?? 0, "fact")}, deleted ${grouped(answer.deleted ?? 0)}`} />
    );
  if (answer.results.bindings.length === 0) return <Empty title="No results" />;
  return <Rows key={answer} columns={answer.head?.vars ?? []} rows={answer.results.bindings} />;
}

/** The names of some assets and parts, and of the parts' assets, by id. */
async function namesOf(terms: Term[], signal: AbortSignal): Promise<Map<string, string>> {
  const ids = terms.flatMap(({ value }) => THING.exec(value)?.slice(1).filter(Boolean) ?? []);
  const names = [...new Set(ids)].map((id) => (id.includes("-") ? `part:${id}` : `asset:${id}`)).join(" ");
  const found = await sparql(
    `SELECT ?thing ?name { VALUES ?thing { ${names} } ?thing sw:name|sw:partNumber ?name }`,
    signal,
  );
  return new Map(
    found.results?.bindings.map(({ thing, name }) => [thing?.value.split(":").at(-1) ?? "", name?.value ?? ""]),
  );
}

function Rows({ columns, rows }: { columns: string[]; rows: Record<string, Term>[] }): VNode {
  const [limit, setLimit] = useState(PAGE);
  const shown = rows.slice(0, limit);
  const { prefixes } = useSession();
  const concepts = new Set(useConcepts().data?.map(({ iri }) => iri));
  const names = useLoad((signal) => namesOf(shown.flatMap(Object.values), signal), [limit]).data;

  function cell({ type, value }: Term): ComponentChildren {
    if (type !== "uri") return type === "bnode" ? `_:${value}` : value;
    const [, whole, part, owner] = THING.exec(value) ?? [];
    const id = whole ?? owner;
    if (!id)
      return concepts.has(value) ? (
        <a href={termLink(value)}>{abbreviate(value, prefixes)}</a>
      ) : (
        abbreviate(value, prefixes)
      );
    return (
      <a class="thing" href={assetLink(id, part)} title={abbreviate(value, prefixes)}>
        {names ? <Thumb id={id} part={part && names.has(part) ? part : undefined} /> : <span class="thumb" />}
        <span>
          <b>{names?.get(part ?? id)?.replace(/^\d+$/, (number) => (part ? `part ${number}` : number))}</b>
          <span class="line faint">{part ? names?.get(id) : id}</span>
        </span>
      </a>
    );
  }
  return (
    <>
      <table class="answer">
        <caption>{counted(rows.length, "row")}</caption>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>?{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr key={row}>
              {columns.map((column) => (
                <td key={column}>{row[column] && cell(row[column])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <p class="toolbar">
          <button type="button" onClick={() => setLimit(limit + 4 * PAGE)}>
            Show more
          </button>
        </p>
      )}
    </>
  );
}

import { sparql as language } from "@codemirror/legacy-modes/mode/sparql";
import { Download, Play, Square } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { isUpdate, sparql, sparqlRequest, url } from "../../api/client";
import { saveFile } from "../../api/files";
import { go, useAddress, useParameter, useTitle } from "../../state/address";
import { useConcepts } from "../../state/library";
import { attempt, message } from "../../state/notices";
import { useSession } from "../../state/session";
import { useDraft } from "../../state/useDraft";
import { useKeys } from "../../state/useKeys";
import { useLoad } from "../../state/useLoad";
import { Editor } from "../../ui/Editor";
import { Section } from "../../ui/Facts";
import { Empty, Spinner } from "../../ui/Status";
import { Answer, abbreviate } from "./Answer";
import { EXAMPLES } from "./examples";

const FIRST = Object.values(EXAMPLES)[0] ?? "";
/** A longer query stays out of the URL, which the server would refuse. */
const LONGEST_IN_URL = 8000;

async function saveAsCsv(query: string): Promise<void> {
  const answer = await sparqlRequest(query, "text/csv", undefined, { spreadsheet: true });
  saveFile(await answer.blob(), "results.csv");
}

export function QueryPage(): VNode {
  const [linked] = useParameter("q", FIRST);
  const isLinked = useAddress().searchParams.has("q");
  // What was typed and not run comes back, unless a link brings a query of its own.
  const [text, setText] = useDraft("query", linked);
  const [source, setSource] = useState({ text: isLinked ? linked : text });
  const [asked, setAsked] = useState<{ text: string } | null>(null);
  const { prefixes } = useSession();
  const concepts = useConcepts().data;
  const terms = useMemo(() => concepts?.map(({ iri }) => abbreviate(iri, prefixes)) ?? [], [concepts, prefixes]);
  useLayoutEffect(() => {
    if (!isLinked && text !== linked) return;
    setSource({ text: linked });
    setText(linked);
    // A link may ask a question, but only a person's own click changes the library.
    setAsked((before) => (before?.text === linked ? before : isUpdate(linked) ? null : { text: linked }));
  }, [linked]);
  const answer = useLoad(async (signal) => (asked ? sparql(asked.text, signal) : undefined), [asked]);
  const run = (query: string): void => {
    setAsked({ text: query });
    if (query !== linked && query.length <= LONGEST_IN_URL) go(url("/query", { q: query }));
  };
  const isRunning = asked !== null && answer.isLoading;
  useKeys({ "Ctrl+Enter": () => run(text) });
  useTitle("SPARQL");
  return (
    <main class="workspace queue">
      <aside class="panel" aria-label="Examples">
        <div class="scroll">
          <Section title="Examples">
            <ul>
              {Object.entries(EXAMPLES).map(([title, query]) => (
                <li key={title}>
                  <a
                    class="entry"
                    aria-current={query === text}
                    href={url("/query", { q: query })}
                    onClick={() => setSource({ text: query })}
                  >
                    {title}
                  </a>
                </li>
              ))}
            </ul>
          </Section>
          <Section title="Prefixes">
            <p class="faint">These are declared. Type one to see its terms.</p>
            <p class="prose">
              <code>{prefixes.map(([prefix]) => `${prefix}:`).join(" ")}</code>
            </p>
          </Section>
        </div>
      </aside>
      <div class="query">
        <Editor label="Query" language={language} source={source} terms={terms} onChange={setText} onRun={run} />
        <div class="toolbar">
          <button type="button" class="primary" onClick={() => run(text)}>
            <Play size={15} /> Run <kbd>Ctrl Enter</kbd>
          </button>
          {isRunning && (
            <button type="button" onClick={() => setAsked(null)}>
              <Square size={15} /> Stop
            </button>
          )}
          {isRunning && <Spinner label="Running" />}
          <span class="grow" />
          {asked && answer.data?.results && (
            <button type="button" onClick={() => attempt(() => saveAsCsv(asked.text))}>
              <Download size={16} /> CSV
            </button>
          )}
        </div>
        <section class="scroll" aria-label="Results" aria-busy={isRunning}>
          {answer.error ? (
            <pre class="mistake" role="alert">
              {message(answer.error)}
            </pre>
          ) : answer.data ? (
            <Answer answer={answer.data} />
          ) : (
            !isRunning && <Empty title="Nothing has run yet" />
          )}
        </section>
      </div>
    </main>
  );
}

import { Trash2, Upload } from "lucide-preact";
import type { VNode } from "preact";
import { get, send } from "../../api/client";
import { form, type Picked } from "../../api/files";
import type { Ontology } from "../../api/types";
import { libraryChanged, libraryChanges } from "../../state/library";
import { attempt, tell } from "../../state/notices";
import { useSession } from "../../state/session";
import { useLoad } from "../../state/useLoad";
import { FileButton } from "../../ui/FileButton";
import { grouped } from "../../ui/format";
import { IconButton } from "../../ui/IconButton";
import { Loaded } from "../../ui/Status";

async function add(files: Picked[]): Promise<void> {
  const [added, missing] = [new Set<string>(), new Set<string>()];
  try {
    // Each goes with the others, among which its imports may be.
    for (const file of files) {
      const body = form([file, ...files.filter((other) => other !== file)]);
      const report = await send<{ added: string[]; missing_imports: string[] }>("POST", "/api/ontologies", body);
      for (const name of report.added) added.add(name);
      for (const iri of report.missing_imports) missing.add(iri);
    }
  } finally {
    libraryChanged();
  }
  tell(
    `Added ${[...added].join(", ")}${missing.size > 0 ? `. It imports ${[...missing].join(", ")}; add that too.` : ""}`,
  );
}

async function remove(name: string): Promise<void> {
  await send("DELETE", `/api/ontologies/${encodeURIComponent(name)}`);
  libraryChanged();
  tell(`Removed ${name}. What people said in its words stays.`);
}

export function Ontologies(): VNode {
  const { can_write } = useSession();
  const all = useLoad((signal) => get<Ontology[]>("/api/ontologies", signal), [libraryChanges.use()]);
  return (
    <div class="scroll">
      <article class="article">
        <div class="row">
          <h1 class="grow">Ontologies</h1>
          {can_write && (
            <FileButton look="primary" onPick={(files) => attempt(() => add(files))}>
              <Upload size={16} /> Add your own
            </FileButton>
          )}
        </div>
        <p class="lead">
          Your own classes and properties can be in RDF/XML, Turtle, N-Triples or JSON-LD, and publications in BibTeX.
        </p>
        <Loaded from={all}>
          {(rows) => (
            <table class="numbers">
              <thead>
                <tr>
                  <th>Name</th>
                  <th>Classes</th>
                  <th>Properties</th>
                  <td />
                </tr>
              </thead>
              <tbody>
                {rows.map(({ name, classes, properties, built_in }) => (
                  <tr key={`${built_in} ${name}`}>
                    <th scope="row">{name}</th>
                    <td>{grouped(classes)}</td>
                    <td>{grouped(properties)}</td>
                    <td class="faint">
                      {built_in
                        ? "built in"
                        : can_write && (
                            <IconButton
                              icon={Trash2}
                              label={`Remove ${name}`}
                              onClick={() => attempt(() => remove(name))}
                            />
                          )}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </Loaded>
      </article>
    </div>
  );
}

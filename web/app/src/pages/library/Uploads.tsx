import { X } from "lucide-preact";
import type { VNode } from "preact";
import { follow, type Picked, upload } from "../../api/files";
import type { AddReport, Job } from "../../api/types";
import { libraryChanged } from "../../state/library";
import { message } from "../../state/notices";
import { store } from "../../state/store";
import { counted, grouped } from "../../ui/format";
import { IconButton } from "../../ui/IconButton";
import { assetLink } from "../../ui/links";

/** Of the problems, the warnings and the new assets, so many each are listed. */
const LISTED = 200;

interface Transfer {
  text: string;
  /** From 0 to 1 while it runs. */
  share?: number;
  /** Stops it while it runs. */
  cancel?: () => void;
  problems?: string[];
  warnings?: string[];
  /** The name and id of each new asset. */
  added?: [string, string][];
}

/** They go on while a person moves to other pages. */
const transfers = store(new Map<object, Transfer>());

function show(key: object, transfer: Transfer | null): void {
  const all = new Map(transfers.get());
  if (transfer) all.set(key, transfer);
  else all.delete(key);
  transfers.set(all);
}

export async function addFiles(files: Picked[]): Promise<void> {
  const cancellation = new AbortController();
  const { signal } = cancellation;
  const keepPage = (event: Event): void => event.preventDefault();

  function showProgress(text: string, share: number): void {
    if (signal.aborted) show(files, { text: "Cancelling", share });
    else show(files, { text, share, cancel: () => cancellation.abort() });
  }
  function sending(share: number): void {
    showProgress(`Uploading ${counted(files.length, "file")}`, share);
  }
  function working({ stage, done, total }: Job<AddReport>): void {
    if (total > 0) showProgress(`${stage} ${grouped(done)} of ${grouped(total)}`, done / total);
    else showProgress("Waiting", 0);
  }

  try {
    sending(0);
    addEventListener("beforeunload", keepPage);
    const started = await upload<Job<AddReport>>("/api/assets", files, sending, signal).finally(() =>
      removeEventListener("beforeunload", keepPage),
    );
    show(files, ending(await follow(started, working, signal)));
    libraryChanged();
  } catch (error) {
    if (error === signal.reason) show(files, { text: "Cancelled. Nothing was added." });
    else show(files, { text: "The upload failed", problems: [message(error)] });
  }
}

function ending({ state, result, error }: Job<AddReport>): Transfer {
  if (state === "cancelled") return { text: "Cancelled. What was added until then stays." };
  if (result === null) return { text: "The upload failed", problems: [error ?? "The job failed."] };
  return outcome(result);
}

function outcome({ files }: AddReport): Transfer {
  const added = files.filter((file) => file.outcome === "added");
  const problems = files.filter((file) => file.id === null).map(({ path, reason }) => `${path}: ${reason}`);
  const known = files.length - added.length - problems.length;
  const counts = [
    `Added ${counted(added.length, "asset")}`,
    known && `${grouped(known)} already here`,
    problems.length && `${grouped(problems.length)} not read`,
  ];
  return {
    text: files.length > 0 ? counts.filter(Boolean).join(", ") : "There was no model among the files",
    problems,
    warnings: files.flatMap(({ path, warnings }) => warnings.map((warning) => `${path}: ${warning}`)),
    added: added.map(({ path, id }) => [path.split("/").at(-1) ?? path, id ?? ""]),
  };
}

export function Uploads(): VNode {
  return (
    <>
      {[...transfers.use()].map(([key, { text, share, cancel, problems = [], warnings = [], added = [] }]) => (
        <section key={key} class="notice transfer" aria-label="Upload">
          <div class="row">
            <b class="grow" role="status">
              {text}
            </b>
            {cancel && (
              <button type="button" onClick={cancel}>
                Cancel
              </button>
            )}
            {share === undefined && <IconButton icon={X} label="Dismiss" onClick={() => show(key, null)} />}
          </div>
          {share !== undefined && <progress value={share} aria-label={text} />}
          <ul class="scroll">
            {problems.slice(0, LISTED).map((problem) => (
              <li key={problem} class="prose danger">
                {problem}
              </li>
            ))}
            {warnings.slice(0, LISTED).map((warning) => (
              <li key={warning} class="prose faint">
                {warning}
              </li>
            ))}
            {added.slice(0, LISTED).map(([name, id]) => (
              <li key={id} class="line">
                <a href={assetLink(id)}>{name}</a>
              </li>
            ))}
          </ul>
        </section>
      ))}
    </>
  );
}

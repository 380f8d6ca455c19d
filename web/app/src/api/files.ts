/** From what a person dropped or chose to the server. */

import { ApiError, failure, get, send, UNREACHABLE, url } from "./client";
import type { Job } from "./types";

/** A file with its path from the folder that was dropped, by which a model finds its textures. */
export interface Picked {
  file: File;
  path: string;
}

export function chosenFiles(files: FileList | null): Picked[] {
  return Array.from(files ?? [], (file) => ({ file, path: file.webkitRelativePath || file.name }));
}

export async function droppedFiles(transfer: DataTransfer): Promise<Picked[]> {
  // The items are gone once the event has been handled, so all are taken before any is read.
  const items = Array.from(transfer.items, (item) => item.webkitGetAsEntry() ?? item.getAsFile());
  const read = (item: FileSystemEntry | File | null): Picked[] | Promise<Picked[]> => {
    if (item instanceof File) return [{ file: item, path: item.name }];
    return item ? filesIn(item) : [];
  };
  return (await Promise.all(items.map(read))).flat();
}

async function filesIn(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Picked[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(filesIn))));
  }
}

export function form(files: Picked[]): FormData {
  const data = new FormData();
  for (const { file, path } of files) data.append("file", file, path);
  return data;
}

/** Only XMLHttpRequest tells how much has been sent. */
export function upload<T>(
  address: string,
  files: Picked[],
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    const abort = (): void => request.abort();
    request.open("POST", address);
    signal.addEventListener("abort", abort);
    // The server starts its job once it has every file, and only the answer tells which job to cancel.
    request.upload.onload = () => signal.removeEventListener("abort", abort);
    request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onabort = () => reject(signal.reason);
    request.onerror = () => reject(new ApiError(`The upload broke off. ${UNREACHABLE}`, 0));
    request.onload = () =>
      request.status < 300
        ? resolve(JSON.parse(request.responseText))
        : reject(failure(request.status, request.responseText));
    request.send(form(files));
  });
}

/** Gives the job as it has ended. The signal cancels it. */
export async function follow<T>(
  started: Job<T>,
  onProgress: (job: Job<T>) => void,
  signal: AbortSignal,
): Promise<Job<T>> {
  const address = `/api/jobs/${started.id}`;
  let job = started;
  let isCancelling = false;
  while (job.state === "waiting" || job.state === "running") {
    if (signal.aborted && !isCancelling) {
      isCancelling = true;
      await send("DELETE", address);
    }
    onProgress(job);
    job = await get(url(address, { wait: 0.3 }));
  }
  return job;
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

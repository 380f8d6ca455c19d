import { store } from "./store";

export interface Notice {
  text: string;
  isError: boolean;
  undo?: () => Promise<unknown>;
}

const SHOWN_MS = 5000;

/** Only the latest is shown. An error stays until it is dismissed or replaced. */
export const notice = store<Notice | null>(null);

export function tell(text: string, undo?: Notice["undo"]): void {
  const own = { text, isError: false, undo };
  notice.set(own);
  setTimeout(() => notice.get() === own && notice.set(null), undo ? 2 * SHOWN_MS : SHOWN_MS);
}

export function message(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return text.replace(/^[a-z](?=[a-z]* [a-z])/, (first) => first.toUpperCase());
}

/** Does something, shows its error if it fails, and tells whether it succeeded. */
export async function attempt(work: () => Promise<unknown>): Promise<boolean> {
  try {
    if (notice.get()?.isError) notice.set(null);
    await work();
    return true;
  } catch (error) {
    notice.set({ text: message(error), isError: true });
    return false;
  }
}

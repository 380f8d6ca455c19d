import { useState } from "preact/hooks";

/** A text that outlives its page and a reload, until the browser's tab is closed. */
export function useDraft(key: string, original: string): [string, (text: string) => void] {
  const [text, setText] = useState(() => draftOf(key) ?? original);
  const keep = (next: string): void => {
    setText(next);
    try {
      if (next === original) sessionStorage.removeItem(key);
      else sessionStorage.setItem(key, next);
    } catch {
      // Without storage it lasts as long as the page.
    }
  };
  return [text, keep];
}

function draftOf(key: string): string | null {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

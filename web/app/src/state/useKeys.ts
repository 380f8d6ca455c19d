import { useLayoutEffect } from "preact/hooks";

export type Keys = Record<string, ((event: KeyboardEvent) => unknown) | false | undefined>;

/**
 * Shortcuts by names such as "a", "Escape" or "Ctrl+Shift+z". "letter" stands for any that has no entry.
 * They are off while a person types or a dialog is open.
 */
export function useKeys(keys: Keys): void {
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      const target = event.target instanceof Element ? event.target : document.body;
      const isTyping =
        target.closest("input:not([type=checkbox],[type=range]), [contenteditable], dialog") ??
        (!event.ctrlKey && !event.metaKey && target.closest("select"));
      const isOwn =
        event.key === "Enter"
          ? target.closest("a, button:not(.entry[aria-current=true])")
          : event.key.startsWith("Arrow") && target.closest("input");
      if (event.defaultPrevented || isTyping || isOwn) return;
      // AltGr, which many keyboards need for brackets, comes as Ctrl and Alt.
      const control = (event.ctrlKey && !event.altKey) || event.metaKey ? `Ctrl+${event.shiftKey ? "Shift+" : ""}` : "";
      const name = control + (event.key.length === 1 ? event.key.toLowerCase() : event.key);
      const action = keys[name] || (/^\p{L}$/u.test(name) && keys.letter);
      if (!action) return;
      if (action !== keys.letter) event.preventDefault();
      action(event);
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  });
}

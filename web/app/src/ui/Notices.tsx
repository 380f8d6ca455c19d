import { X } from "lucide-preact";
import type { VNode } from "preact";
import { attempt, notice } from "../state/notices";
import { IconButton } from "./IconButton";

export function Notices(): VNode {
  const shown = notice.use();
  const undo = shown?.undo;
  const takeBack = (work: () => Promise<unknown>): void => {
    notice.set(null);
    void attempt(work);
  };
  return (
    <div aria-live="polite">
      {shown && (
        <div class={shown.isError ? "notice error" : "notice"} role={shown.isError ? "alert" : "status"}>
          <p class="prose">{shown.text}</p>
          {undo && (
            <button type="button" onClick={() => takeBack(undo)}>
              Undo
            </button>
          )}
          <IconButton icon={X} label="Dismiss" onClick={() => notice.set(null)} />
        </div>
      )}
    </div>
  );
}

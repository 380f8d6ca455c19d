import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";

interface Props {
  label: string;
  /** The text of its button. Without one, Enter alone submits. */
  action?: string;
  type?: "text" | "password";
  choices?: string[];
  /** The field is emptied if this gives something. */
  onSubmit: (text: string) => Promise<unknown>;
}

/** One line of text to send. */
export function LineForm({ label, action, type = "text", choices = [], onSubmit }: Props): VNode {
  const [text, setText] = useState("");
  const list = useId();
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (text.trim() && (await onSubmit(text.trim()))) setText((now) => (now === text ? "" : now));
  };
  const field = { "aria-label": label, placeholder: label, value: text, autocomplete: "off" };
  const onInput = (event: { currentTarget: HTMLInputElement }): void => setText(event.currentTarget.value);
  return (
    <form class="row" onSubmit={submit}>
      {type === "password" ? (
        <input {...field} type="password" onInput={onInput} />
      ) : (
        <input {...field} type="text" list={list} onInput={onInput} />
      )}
      <datalist id={list}>
        {choices.map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
      {action && (
        <button type="submit" disabled={!text.trim()}>
          {action}
        </button>
      )}
    </form>
  );
}

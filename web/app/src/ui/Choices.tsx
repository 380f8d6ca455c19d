import type { VNode } from "preact";

interface Props {
  label: string;
  /** Each a value and its name. */
  options: (readonly [string, string])[];
  chosen: string | string[];
  onChoose: (value: string) => void;
  look?: "segmented" | "tabs" | "stack";
}

/** A row of buttons of which one or some are on. */
export function Choices({ label, options, chosen, onChoose, look = "segmented" }: Props): VNode {
  return (
    <fieldset class={look} aria-label={label}>
      {options.map(([value, name]) => (
        <button
          key={value}
          type="button"
          aria-pressed={[chosen].flat().includes(value)}
          onClick={() => onChoose(value)}
        >
          {name}
        </button>
      ))}
    </fieldset>
  );
}

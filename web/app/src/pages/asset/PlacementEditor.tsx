import { Camera } from "lucide-preact";
import type { VNode } from "preact";
import type { Point } from "../../api/types";
import { useSession } from "../../state/session";
import type { OpenAsset } from "../../state/useAsset";
import { Section } from "../../ui/Facts";
import { length } from "../../ui/format";
import { Confidence } from "../../ui/SuggestionRow";
import { Thumb } from "../../ui/Thumb";
import type { Stage } from "../../view/Stage";

const AXES: [string, Point][] = [
  ["+x", [1, 0, 0]],
  ["-x", [-1, 0, 0]],
  ["+y", [0, 1, 0]],
  ["-y", [0, -1, 0]],
  ["+z", [0, 0, 1]],
  ["-z", [0, 0, -1]],
];
const EXTENTS = ["Width", "Height", "Depth"];

const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Up, front, real size and the thumbnail's view. */
export function PlacementEditor({ asset: { details, editor }, stage }: { asset: OpenAsset; stage?: Stage }): VNode {
  const { placement, suggestions, notes, revision } = details;
  const set = (property: string, value: string, unset: string[] = []): Promise<unknown> =>
    editor.say({ unset, values: [[`sw:${property}`, value]] });
  const doubt = (topic: string): VNode => {
    const suggestion = suggestions.find((own) => own.topic === topic);
    return <span>{suggestion && <Confidence of={suggestion} />}</span>;
  };
  const axes = (name: "up" | "front"): VNode => (
    <fieldset class="segmented" aria-label={name}>
      {AXES.map(([axis, direction]) => (
        <button
          key={axis}
          type="button"
          aria-pressed={dot(direction, placement[name]) > 0.999}
          disabled={name === "front" && Math.abs(dot(direction, placement.up)) > 0.7}
          // A front that lies along the new up cannot stay.
          onClick={() =>
            set(name, axis, name === "up" && Math.abs(dot(direction, placement.front)) > 0.7 ? ["sw:front"] : [])
          }
        >
          {axis.replace("-", "−")}
        </button>
      ))}
    </fieldset>
  );
  return (
    <Section title="How it stands">
      <fieldset class="placement" disabled={!useSession().can_write}>
        <span class="faint">Up</span>
        {axes("up")}
        {doubt("up")}
        <span class="faint">Front</span>
        {axes("front")}
        {doubt("front")}
        <span class="faint" title="Width, height and depth">
          W H D
        </span>
        <div class="row">
          {EXTENTS.map((extent, index) => (
            <input
              key={extent + revision}
              type="text"
              aria-label={extent}
              title={`${extent}, such as 90 cm or 3 ft. The other two follow.`}
              defaultValue={length(placement.size[index] ?? 0).replace(",", "")}
              onFocus={(event) => event.currentTarget.select()}
              onChange={(event) => set(`real${extent}`, event.currentTarget.value)}
            />
          ))}
        </div>
        {doubt("size")}
        <span class="faint">Picture</span>
        <div class="row portrait">
          <Thumb id={details.id} />
          <button
            type="button"
            disabled={!stage}
            onClick={() => set("view", stage?.view().map(Math.round).join(",") ?? "")}
          >
            <Camera size={16} /> Use this view
          </button>
          {notes[0]?.values.view && (
            <button type="button" onClick={() => editor.say({ unset: ["sw:view"] })}>
              Reset
            </button>
          )}
        </div>
      </fieldset>
    </Section>
  );
}

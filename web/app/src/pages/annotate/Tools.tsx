import { Brush, Eraser, Expand, Image, MousePointerClick, PaintBucket, Redo2, Shrink, Undo2 } from "lucide-preact";
import type { VNode } from "preact";
import { useKeys } from "../../state/useKeys";
import { IconButton } from "../../ui/IconButton";
import type { Surface } from "../../view/Surface";
import type { Work } from "./useWork";

const TOOLS = [
  ["pick", "Pick segments", MousePointerClick, "Click segments to select them, and again to drop them. Drag to turn."],
  ["brush", "Brush", Brush, "Drag on the model to select, with Shift to erase. Drag beside it to turn."],
  ["erase", "Erase", Eraser, "Drag on the model to take triangles from the selection."],
  ["flood", "Flood", PaintBucket, "Click to select up to the nearest sharp edges."],
] as const;

export interface Settings {
  tool: (typeof TOOLS)[number][0];
  /** The brush's, in pixels. */
  radius: number;
  /** In degrees, the sharpest edge that a flood crosses. */
  angle: number;
  isTextured: boolean;
}

export const FIRST_SETTINGS: Settings = { tool: "pick", radius: 24, angle: 30, isTextured: false };

interface Props {
  settings: Settings;
  onChange: (settings: Settings) => void;
  work: Work;
  surface: Surface | undefined;
}

export function Tools({ settings, onChange, work, surface }: Props): VNode {
  const change = (part: Partial<Settings>): void => onChange({ ...settings, ...part });
  const grow = (): void => surface && work.select(surface.grown(work.selection));
  const shrink = (): void => surface && work.select(surface.shrunk(work.selection));
  const texture = (): void => change({ isTextured: !settings.isTextured });
  const [undo, redo] = [() => work.travel("undo"), () => work.travel("redo")];
  useKeys({
    ...Object.fromEntries(TOOLS.map(([tool], index) => [index + 1, () => change({ tool })])),
    "0": texture,
    "]": grow,
    "[": shrink,
    Escape: () => work.open(""),
    "Ctrl+z": undo,
    "Ctrl+Shift+z": redo,
    "Ctrl+y": redo,
  });
  const [label, key, least, most, unit] =
    settings.tool === "flood" ? (["Angle", "angle", 1, 90, "°"] as const) : (["Size", "radius", 3, 120, ""] as const);
  return (
    <>
      <div class="float top" role="toolbar" aria-label="Tools">
        <div class="segmented">
          {TOOLS.map(([tool, name, icon], index) => (
            <IconButton
              key={tool}
              icon={icon}
              label={name}
              shortcut={`${index + 1}`}
              pressed={settings.tool === tool}
              onClick={() => change({ tool })}
            />
          ))}
          {settings.tool !== "pick" && (
            <label class="row">
              {label}
              <input
                type="range"
                min={least}
                max={most}
                value={settings[key]}
                onInput={(event) => change({ [key]: event.currentTarget.valueAsNumber })}
              />
              <span class="count">
                {settings[key]}
                {unit}
              </span>
            </label>
          )}
        </div>
        <div class="segmented">
          <IconButton icon={Shrink} label="Shrink" shortcut="[" disabled={work.size === 0} onClick={shrink} />
          <IconButton icon={Expand} label="Grow" shortcut="]" disabled={work.size === 0} onClick={grow} />
        </div>
        <div class="segmented">
          <IconButton icon={Undo2} label="Undo" shortcut="Ctrl+Z" disabled={!work.canUndo} onClick={undo} />
          <IconButton icon={Redo2} label="Redo" shortcut="Ctrl+Shift+Z" disabled={!work.canRedo} onClick={redo} />
        </div>
        <div class="segmented">
          <IconButton icon={Image} label="Show textures" shortcut="0" pressed={settings.isTextured} onClick={texture} />
        </div>
      </div>
      <p class="float bottom">{TOOLS.find(([tool]) => tool === settings.tool)?.[3]}</p>
    </>
  );
}

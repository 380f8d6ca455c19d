import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { NamedPart } from "../../api/types";
import { BARE, labelColours, mixed, partColour, SELECTED, WHITE } from "../../view/palette";
import type { Surface, Touch } from "../../view/Surface";
import { partLabels, type Selection } from "../../view/triangles";
import type { Scene } from "../../view/Viewer";
import type { Settings } from "./Tools";
import type { Work } from "./useWork";

/** In pixels, how far a click may move and not be a drag. */
const CLICK = 4;
/** How far colours fade to the bare one: of segments at rest, and of all that is not selected. */
const FADED = [0.25, 0.62];
const SELECTED_HOVER = mixed(SELECTED, WHITE, 0.3);

interface Painting {
  scene: Scene | undefined;
  surface: Surface | undefined;
  settings: Settings;
  work: Work;
  parts: NamedPart[];
  /** The segment of each triangle, or -1. */
  labels: ArrayLike<number>;
  isOfParts: boolean;
}

/**
 * Lets the pointer pick, brush and flood, and gives each triangle's colour.
 * A hover or a stroke repaints the view directly, and the page hears of a stroke only when it ends.
 */
export function usePainting(painting: Painting): Uint32Array {
  const { scene, settings, work, labels, parts, isOfParts } = painting;
  const isMarked = work.suggestion !== undefined && work.suggestion.topic !== "part";
  const isTint = settings.isTextured || isMarked;
  const fade = work.size > 0 ? FADED[1] : isOfParts ? 0 : FADED[0];
  const base = useMemo(() => {
    if (isTint) return new Uint32Array(labels.length).fill(BARE);
    const colours = labelColours(labels, (label) => mixed(partColour(label), BARE, fade ?? 0));
    // What has been named turns grey, so that one sees what is left to do.
    const named = partLabels(isOfParts ? [] : parts.filter((part) => !part.is_suggested), labels.length);
    return colours.map((colour, face) => ((named[face] ?? -1) < 0 ? colour : mixed(colour, BARE, 0.8)));
  }, [labels, parts, isOfParts, isTint, fade]);
  const colours = useMemo(() => compose(base, work.selection, labels, -1), [base, work.selection, labels]);

  const latest = useRef({ ...painting, base, isTint });
  latest.current = { ...painting, base, isTint };
  useLayoutEffect(() => (scene ? listen(scene, () => latest.current) : undefined), [scene]);
  return colours;
}

function compose(base: Uint32Array, selection: Selection, labels: ArrayLike<number>, hovered: number): Uint32Array {
  const colours = new Uint32Array(base.length);
  const lit = mixed(partColour(Math.max(hovered, 0)), WHITE, 0.2);
  for (let face = 0; face < base.length; face++) {
    const isHovered = hovered >= 0 && labels[face] === hovered;
    if (selection[face]) colours[face] = isHovered ? SELECTED_HOVER : SELECTED;
    else colours[face] = isHovered ? lit : (base[face] ?? 0);
  }
  return colours;
}

function listen({ stage, paint }: Scene, now: () => Painting & { base: Uint32Array; isTint: boolean }): () => void {
  const { canvas } = stage;
  const ring = Object.assign(document.createElement("div"), { className: "ring", hidden: true });
  canvas.after(ring);
  let hovered = -1;
  let pressed: [number, number] | null = null;
  let stroke: { selection: Selection; mark: number; last: [number, number] } | null = null;

  const touch = (x: number, y: number): Touch | undefined => now().surface?.touch(stage.ray(x, y));
  const erases = (event: PointerEvent): boolean => event.altKey || event.shiftKey || now().settings.tool === "erase";
  const isBrush = (): boolean => ["brush", "erase"].includes(now().settings.tool);
  function repaint(): void {
    const { base, work, labels, isTint } = now();
    paint.show(compose(base, stroke?.selection ?? work.selection, labels, hovered), isTint);
    stage.invalidate();
  }
  function hover(label: number): void {
    if (label === hovered) return;
    hovered = label;
    repaint();
  }

  /** Dabs along the way from the last place, so that a quick stroke has no gaps. */
  function brush({ clientX, clientY }: PointerEvent): void {
    if (!stroke) return;
    const { selection, mark, last } = stroke;
    const { settings, surface } = now();
    const steps = Math.max(1, Math.ceil((2 * Math.hypot(clientX - last[0], clientY - last[1])) / settings.radius));
    for (let step = 1; step <= steps; step++) {
      const hit = touch(last[0] + ((clientX - last[0]) * step) / steps, last[1] + ((clientY - last[1]) * step) / steps);
      if (hit)
        surface?.around(hit, settings.radius * stage.pixelAt(hit.distance), (face) =>
          selection.fill(mark, face, face + 1),
        );
    }
    stroke.last = [clientX, clientY];
    repaint();
  }

  function onDown(event: PointerEvent): void {
    if (event.button !== 0 || event.target !== canvas) return;
    pressed = [event.clientX, event.clientY];
    // A drag that starts beside the model turns the view, as it does with the other tools.
    if (!isBrush() || !touch(...pressed)) return;
    event.stopPropagation();
    canvas.setPointerCapture(event.pointerId);
    stroke = { selection: now().work.selection.slice(), mark: erases(event) ? 0 : 1, last: pressed };
    brush(event);
  }

  function onMove(event: PointerEvent): void {
    const { settings, labels } = now();
    const size = `${2 * settings.radius}px`;
    ring.hidden = !isBrush();
    Object.assign(ring.style, { width: size, height: size, left: `${event.offsetX}px`, top: `${event.offsetY}px` });
    if (stroke) brush(event);
    else if (event.buttons === 0)
      hover(settings.tool === "pick" ? (labels[touch(event.clientX, event.clientY)?.face ?? -1] ?? -1) : -1);
  }

  function onUp(event: PointerEvent): void {
    const isClick = pressed && Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) <= CLICK;
    const hit = isClick && event.type === "pointerup" ? touch(event.clientX, event.clientY) : undefined;
    if (stroke) now().work.select(stroke.selection);
    else if (hit) click(hit.face, erases(event));
    [stroke, pressed] = [null, null];
  }

  function click(face: number, isErasing: boolean): void {
    const { settings, surface, work, labels, parts, isOfParts } = now();
    const label = labels[face] ?? -1;
    const mark = isErasing || work.selection[face] ? 0 : 1;
    hovered = -1;
    if (settings.tool === "flood") {
      const reached = surface?.flooded(face, settings.angle);
      work.select(work.selection.map((own, other) => (reached?.has(other) ? mark : own)));
    } else if (isOfParts && !work.isDraft && !isErasing) work.open(parts[label]?.id ?? "");
    else if (label >= 0) work.select(work.selection.map((own, other) => (labels[other] === label ? mark : own)));
  }

  const listening = new AbortController();
  const options = { signal: listening.signal };
  // Before the camera's controls, which would take a stroke for a turn.
  canvas.parentElement?.addEventListener("pointerdown", onDown, { ...options, capture: true });
  canvas.addEventListener("pointermove", onMove, options);
  canvas.addEventListener("pointerup", onUp, options);
  canvas.addEventListener("pointercancel", onUp, options);
  canvas.addEventListener(
    "pointerleave",
    () => {
      ring.hidden = true;
      hover(-1);
    },
    options,
  );
  return () => {
    listening.abort();
    ring.remove();
  };
}

import { Maximize } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Vector3 } from "three";
import { assetUrl } from "../api/client";
import type { Details } from "../api/types";
import { useLoad } from "../state/useLoad";
import { IconButton } from "../ui/IconButton";
import { Failure, Spinner } from "../ui/Status";
import { drawMarks, type Marks } from "./marks";
import { dispose, loadModel } from "./model";
import { Paint } from "./Paint";
import type { Stage } from "./Stage";
import { NO_WEBGL, useStage } from "./useStage";

/** What a page needs to work in the view itself. */
export interface Scene {
  stage: Stage;
  paint: Paint;
}

interface Props {
  details: Details;
  isSolid?: boolean;
  /** One for each source triangle, in place of its material or as a tint over it. */
  colours?: Uint32Array;
  isTint?: boolean;
  marks?: Marks;
  /** Whether the page is still fetching something to show here. */
  isBusy?: boolean;
  onScene?: (scene: Scene | undefined) => void;
  /** Controls that float over it. */
  children?: ComponentChildren;
}

/** An asset in 3D, upright and from its best view. */
export function Viewer({
  details,
  isSolid = false,
  colours,
  isTint = false,
  marks,
  isBusy,
  onScene,
  children,
}: Props): VNode {
  const [host, stage] = useStage();
  const address = assetUrl(details.id, isSolid ? "/solid" : "/model", { v: details.versions[0]?.id });
  const load = useLoad(
    async (signal) => {
      const model = await loadModel(address, signal);
      return { ...model, address, paint: new Paint(model) };
    },
    [address],
  );
  const model = load.data?.address === address ? load.data : undefined;
  useEffect(() => {
    if (!stage || !model) return;
    stage.root.add(model.object, model.paint.mesh);
    onScene?.({ stage, paint: model.paint });
    return () => {
      onScene?.(undefined);
      stage.root.remove(model.object, model.paint.mesh);
      stage.invalidate();
      dispose(model.object);
      model.paint.dispose();
    };
  }, [stage, model, onScene]);

  // The camera stays where it is until the asset or its stance changes.
  const { placement } = details;
  const stance = JSON.stringify([details.id, placement.up, placement.front]);
  const framed = useRef("");
  useEffect(() => {
    if (!stage || !model || framed.current === stance) return;
    stage.place(model, placement);
    stage.look(placement.view);
    framed.current = stance;
  }, [stage, model, stance, placement]);

  useEffect(() => {
    if (!stage || !model) return;
    model.object.visible = !colours || isTint;
    model.paint.mesh.visible = colours !== undefined;
    if (colours) model.paint.show(colours, isTint);
    stage.invalidate();
  }, [stage, model, colours, isTint]);

  useEffect(() => {
    if (!stage || !model || !marks) return;
    const group = drawMarks(marks, placement.up, model.bounds.getSize(new Vector3()).length());
    stage.root.add(group);
    stage.invalidate();
    return () => {
      dispose(group);
      // A label leaves the page only when it is itself removed.
      group.clear().removeFromParent();
      stage.invalidate();
    };
  }, [stage, model, marks, placement]);

  const error = stage === null ? NO_WEBGL : load.error;
  const isWaiting = !error && (!model || isBusy === true);
  return (
    <div class="viewer" aria-busy={isWaiting}>
      <div class="canvas" ref={host} />
      {error ? <Failure error={error} retry={stage ? load.reload : undefined} /> : null}
      {isWaiting && <Spinner />}
      {children}
      <div class="float corner-right">
        <IconButton icon={Maximize} label="Frame the model" onClick={() => stage?.look(placement.view)} />
      </div>
    </div>
  );
}

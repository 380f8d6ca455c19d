import { Maximize } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { Box3, BoxGeometry, MathUtils, Mesh, MeshBasicMaterial, type Object3D, Raycaster, Vector3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import type { Generated, Item } from "../api/types";
import { IconButton } from "../ui/IconButton";
import { Failure, Spinner } from "../ui/Status";
import { asInThumbnails, dispose, type Model } from "./model";
import type { Stage } from "./Stage";
import { NO_WEBGL, useStage } from "./useStage";

/** In pixels, how far the pointer may move in a click. */
const SLIP = 4;

/** Its object's children are the fixtures, and then the items in their order. */
export async function parseScene(glb: ArrayBuffer): Promise<Model> {
  const { scene } = await new GLTFLoader().parseAsync(glb, "");
  scene.traverse((node) => node instanceof Mesh && asInThumbnails(node.material, node.geometry, false));
  const bounds = new Box3().setFromObject(scene);
  const half = bounds.getSize(new Vector3()).multiplyScalar(0.5).toArray();
  const corner = (bits: number): number[] => half.map((side, axis) => ((bits >> axis) & 1 ? side : -side));
  return { object: scene, bounds, corners: Float32Array.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap(corner)) };
}

/** Hides the walls that stand between the camera and their rooms, and what hangs on them. */
function cutAway(stage: Stage, nodes: Object3D[]): void {
  const around = stage.controls.getAzimuthalAngle();
  for (const node of nodes) {
    const [x = 0, , z = 0]: number[] = node.userData.outward ?? [];
    node.visible = x * Math.sin(around) + z * Math.cos(around) < 0.05;
  }
}

function itemAt(stage: Stage, nodes: Object3D[], { clientX, clientY }: PointerEvent): number {
  const { origin, direction } = stage.ray(clientX, clientY).applyMatrix4(stage.root.matrix);
  let hit: Object3D | null | undefined = new Raycaster(origin, direction).intersectObjects(
    nodes.filter((node) => node.visible),
  )[0]?.object;
  while (hit && !nodes.includes(hit)) hit = hit.parent;
  return hit ? nodes.filter((node) => node.userData.asset).indexOf(hit) : -1;
}

interface Props {
  scene: Generated;
  model: Model;
  chosen: Item | undefined;
  onChoose: (item: Item | undefined) => void;
  isBusy: boolean;
  children: ComponentChildren;
}

/** A generated scene in 3D, in which a click chooses an item. */
export function SceneViewer({ scene, model, chosen, onChoose, isBusy, children }: Props): VNode {
  const [host, stage] = useStage();
  useEffect(() => {
    if (!stage) return;
    const [nodes, listening] = [model.object.children, new AbortController()];
    const turned = (): void => cutAway(stage, nodes);
    let pressed: PointerEvent | undefined;
    const press = (event: PointerEvent): void => {
      pressed = event;
    };
    const release = (event: PointerEvent): void => {
      if (pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) <= SLIP)
        onChoose(scene.items[itemAt(stage, nodes, event)]);
    };
    stage.canvas.addEventListener("pointerdown", press, { signal: listening.signal });
    stage.canvas.addEventListener("pointerup", release, { signal: listening.signal });
    stage.controls.addEventListener("change", turned);
    stage.root.add(model.object);
    stage.ground.visible = false;
    stage.place(model, { up: [0, 1, 0], front: [0, 0, 1] });
    stage.look(scene.view);
    turned();
    return () => {
      listening.abort();
      stage.controls.removeEventListener("change", turned);
      dispose(model.object.removeFromParent());
    };
  }, [stage, model]);

  useEffect(() => {
    if (!stage || !chosen) return;
    const [width, height, depth] = chosen.size;
    const box = new Mesh(
      new BoxGeometry(width + 0.03, height + 0.03, depth + 0.03).translate(0, height / 2, 0),
      new MeshBasicMaterial({ color: 0xff7a1a, transparent: true, opacity: 0.35, depthWrite: false }),
    );
    box.rotateY(MathUtils.degToRad(chosen.angle)).position.fromArray(chosen.position);
    stage.root.add(box);
    stage.invalidate();
    return () => {
      dispose(box.removeFromParent());
      stage.invalidate();
    };
  }, [stage, chosen]);

  return (
    <div class="viewer" aria-busy={isBusy || stage === undefined}>
      <div class="canvas" ref={host} />
      {stage === null && <Failure error={NO_WEBGL} />}
      {isBusy && <Spinner />}
      {children}
      <div class="float corner-right">
        <IconButton icon={Maximize} label="Frame the scene" onClick={() => stage?.look(scene.view)} />
      </div>
    </div>
  );
}

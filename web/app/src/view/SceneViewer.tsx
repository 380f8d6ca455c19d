import { Maximize } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import {
  Box3,
  BoxGeometry,
  InstancedMesh,
  MathUtils,
  Mesh,
  MeshBasicMaterial,
  type Object3D,
  Raycaster,
  Vector3,
} from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import type { Generated, Item } from "../api/types";
import { IconButton } from "../ui/IconButton";
import { Failure, Spinner } from "../ui/Status";
import { asInThumbnails, dispose, type Model } from "./model";
import type { Stage } from "./Stage";
import { NO_WEBGL, useStage } from "./useStage";

/** In pixels, how far the pointer may move in a click. */
const SLIP = 4;

/**
 * Numbers the items, and draws all uses of one mesh in one call, since a town has thousands.
 * What hangs on a wall stays by itself, to be hidden with that.
 */
function batch(scene: Object3D): void {
  const uses = new Map<string, [Mesh, number][]>();
  const items = scene.children.filter((node) => node.userData.asset);
  scene.updateMatrixWorld(true);
  items.forEach((node, item) => {
    node.traverse((part) => {
      part.userData.items = [item];
      if (!(part instanceof Mesh) || node.userData.outward) return;
      const key = part.geometry.uuid + part.material.uuid;
      if (!uses.get(key)?.push([part, item])) uses.set(key, [[part, item]]);
    });
  });
  scene.children = scene.children.filter((node) => !node.userData.asset || node.userData.outward);
  for (const all of uses.values()) {
    const crowd = new InstancedMesh(all[0]?.[0].geometry, all[0]?.[0].material, all.length);
    for (const [index, [mesh]] of all.entries()) crowd.setMatrixAt(index, mesh.matrixWorld);
    crowd.userData.items = all.map(([, item]) => item);
    scene.add(crowd);
  }
}

export async function parseScene(glb: ArrayBuffer): Promise<Model> {
  const { scene } = await new GLTFLoader().parseAsync(glb, "");
  scene.traverse((node) => node instanceof Mesh && asInThumbnails(node.material, node.geometry, false));
  const bounds = new Box3().setFromObject(scene);
  batch(scene);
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
  const [hit] = new Raycaster(origin, direction).intersectObjects(nodes.filter((node) => node.visible));
  return hit?.object.userData.items?.[hit.instanceId ?? 0] ?? -1;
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

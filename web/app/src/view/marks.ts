/** Skeletons, landmarks and features as things to draw over a model, in its coordinates. */

import {
  BufferGeometry,
  CylinderGeometry,
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
  Quaternion,
  ShapeUtils,
  SphereGeometry,
  Vector2,
  Vector3,
} from "three";
import { CSS2DObject } from "three/addons/renderers/CSS2DRenderer.js";
import type { Feature, Joint, Landmark, Point } from "../api/types";

export interface Marks {
  joints?: Joint[];
  landmarks?: Landmark[];
  features?: Feature[];
}

export const FEATURE_COLOURS: Record<Feature["kind"], string> = {
  support: "#2fa84f",
  seat: "#d9489c",
  storage: "#2f7fe0",
  clearance: "#e8920c",
  handle: "#e23b3b",
};
const BONE = "#2b62d9";
const JOINT = "#ff7a1a";
const LANDMARK = "#d62f8c";
const Y = new Vector3(0, 1, 0);

const vector = (point: Point): Vector3 => new Vector3(...point);

/** `size` is the model's diagonal. */
export function drawMarks({ joints = [], landmarks = [], features = [] }: Marks, up: Point, size: number): Group {
  const pen = new Pen(0.0022 * size);
  for (const joint of joints) {
    const [from, parent] = [vector(joint.position), joints[joint.parent ?? -1]];
    const weight = Math.min(1.6, 0.6 + (30 * from.distanceTo(vector(joint.end))) / size);
    pen.rod(from, vector(joint.end), BONE, weight, true);
    if (parent) pen.rod(vector(parent.position), from, BONE, 0.5, true);
    pen.ball(from, JOINT, 2 * weight);
  }
  for (const { name, position } of landmarks) pen.pin(vector(position), name, LANDMARK, landmarks.length === 1);
  for (const feature of features) drawFeature(pen, feature, vector(up), features.length === 1);
  return pen.group;
}

function drawFeature(pen: Pen, feature: Feature, up: Vector3, isAlone: boolean): void {
  const colour = FEATURE_COLOURS[feature.kind];
  const rings = [feature.outline, ...feature.holes].map((ring) => ring.map(vector));
  const rise = up.clone().multiplyScalar(["storage", "clearance"].includes(feature.kind) ? (feature.headroom ?? 0) : 0);
  for (const ring of rings) {
    ring.forEach((from, index) => {
      const to = ring[(index + 1) % ring.length] ?? from;
      pen.rod(from, to, colour);
      if (rise.lengthSq() > 0) pen.rod(from.clone().add(rise), to.clone().add(rise), colour, 0.6);
      // The posts of a round space would hide what it is in.
      if (ring.length <= 8) pen.rod(from, from.clone().add(rise), colour, 0.6);
    });
  }
  pen.floor(rings, up, colour);
  const middle = vector(feature.position);
  if (feature.grasp) {
    const along = vector(feature.grasp.axis).multiplyScalar(feature.grasp.length / 3);
    pen.rod(middle.clone().sub(along), middle.clone().add(along), colour, 3, true);
  }
  pen.pin(middle.addScaledVector(rise, 0.5), `${feature.name}: ${feature.offers.join(", ")}`, colour, isAlone);
}

class Pen {
  readonly group = new Group();

  /** `fine` is the radius of a rod of weight one. */
  constructor(private readonly fine: number) {}

  rod(from: Vector3, to: Vector3, colour: string, weight = 1, showsThrough = false): void {
    const along = to.clone().sub(from);
    if (along.lengthSq() === 0) return;
    const mesh = this.add(
      new CylinderGeometry(weight * this.fine, weight * this.fine, along.length(), 8),
      colour,
      showsThrough,
    );
    mesh.position.copy(from).addScaledVector(along, 0.5);
    mesh.quaternion.setFromUnitVectors(Y, along.normalize());
  }

  ball(middle: Vector3, colour: string, weight: number): void {
    const mesh = this.add(new SphereGeometry(weight * this.fine, 12, 8), colour, true);
    mesh.position.copy(middle);
    mesh.renderOrder += 1;
  }

  /** Fills an outline with holes, a little above it. */
  floor(rings: Vector3[][], up: Vector3, colour: string): void {
    const level = new Quaternion().setFromUnitVectors(up, Y);
    const flat = (point: Vector3): Vector2 => {
      const { x, z } = point.clone().applyQuaternion(level);
      return new Vector2(x, z);
    };
    const [outline = [], ...holes] = rings.map((ring) => ring.map(flat));
    if (outline.length < 3) return;
    const geometry = new BufferGeometry()
      .setFromPoints(rings.flat())
      .setIndex(ShapeUtils.triangulateShape(outline, holes).flat());
    const mesh = this.add(geometry, colour, false);
    mesh.material.setValues({ opacity: 0.35, side: DoubleSide, depthWrite: false });
    mesh.position.addScaledVector(up, this.fine);
  }

  /** A dot that shows its text when it is pointed at. */
  pin(place: Vector3, text: string, colour: string, isOpen: boolean): void {
    const element = Object.assign(document.createElement("div"), { className: isOpen ? "pin open" : "pin" });
    element.style.background = colour;
    element.append(Object.assign(document.createElement("span"), { textContent: text }));
    const pin = new CSS2DObject(element);
    pin.position.copy(place);
    this.group.add(pin);
  }

  private add(geometry: BufferGeometry, color: string, showsThrough: boolean): Mesh<BufferGeometry, MeshBasicMaterial> {
    const mesh = new Mesh(geometry, new MeshBasicMaterial({ color, transparent: true, depthTest: !showsThrough }));
    mesh.renderOrder = 2;
    this.group.add(mesh);
    return mesh;
  }
}

import {
  Box3,
  type BufferGeometry,
  DoubleSide,
  Group,
  type Material,
  Mesh,
  type MeshStandardMaterial,
  type Object3D,
  Texture,
  Vector3,
} from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { request } from "../api/client";

export interface Model {
  /** With its materials. */
  object: Group;
  /** Nine numbers for each source triangle, in their order, from the middle of the bounds. */
  corners: Float32Array;
  bounds: Box3;
}

const CLAY = 0xc4c8d0;

/** The server writes surfaces in the order that numbers the source triangles, and the loader keeps that. */
export async function loadModel(address: string, signal: AbortSignal): Promise<Model> {
  const { scene } = await new GLTFLoader().parseAsync(await (await request(address, { signal })).arrayBuffer(), "");
  const meshes: Mesh[] = [];
  scene.updateMatrixWorld(true);
  scene.traverse((node) => {
    if (!(node instanceof Mesh)) return;
    // A skin is at rest, so its mesh can be a plain one.
    const mesh = new Mesh(node.geometry, asInThumbnails(node.material, node.geometry));
    mesh.applyMatrix4(node.matrixWorld);
    meshes.push(mesh);
  });
  const object = meshes.reduce((group, mesh) => group.add(mesh), new Group());
  const bounds = new Box3().setFromObject(object);
  return { object, bounds, corners: cornersOf(meshes, bounds.getCenter(new Vector3())) };
}

export function asInThumbnails(material: MeshStandardMaterial, geometry: BufferGeometry, isWhiteClay = true): Material {
  if (material.map && material.color.getHex() === 0) material.color.set(0xffffff);
  if (isWhiteClay && !material.map && !geometry.hasAttribute("color") && material.color.getHex() === 0xffffff)
    material.color.set(CLAY);
  if (material.transparent && !material.map) material.opacity = Math.max(material.opacity, 0.25);
  // Many solid materials are marked as blended, and metal is black where it has nothing to mirror.
  const isSolid = material.transparent && material.opacity > 0.98;
  material.setValues({
    side: DoubleSide,
    metalness: Math.min(material.metalness, 0.15),
    roughness: Math.max(material.roughness, 0.45),
  });
  if (isSolid) material.setValues({ depthWrite: true, alphaTest: 0.05, forceSinglePass: true });
  return material;
}

function cornersOf(meshes: Mesh[], middle: Vector3): Float32Array {
  const corners = new Float32Array(3 * meshes.reduce((sum, mesh) => sum + (mesh.geometry.index?.count ?? 0), 0));
  const point = new Vector3();
  let at = 0;
  for (const { geometry, position } of meshes) {
    const places = geometry.getAttribute("position");
    for (const vertex of geometry.index?.array ?? []) {
      point.fromBufferAttribute(places, vertex).add(position).sub(middle).toArray(corners, at);
      at += 3;
    }
  }
  return corners;
}

/** Frees what an object holds on the graphics card. */
export function dispose(object: Object3D): void {
  object.traverse((node) => {
    if (!(node instanceof Mesh)) return;
    node.geometry.dispose();
    node.material.dispose();
    for (const value of Object.values(node.material)) if (value instanceof Texture) value.dispose();
  });
}

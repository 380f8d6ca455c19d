import {
  DirectionalLight,
  Group,
  HemisphereLight,
  MathUtils,
  Matrix4,
  PerspectiveCamera,
  type Ray,
  Raycaster,
  Scene,
  Spherical,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { CSS2DRenderer } from "three/addons/renderers/CSS2DRenderer.js";
import type { Placement } from "../api/types";
import { ground } from "./ground";
import { dispose, type Model } from "./model";

/** In degrees. A long lens, like that of the thumbnails. */
const FIELD = 28;
/** The share of the view that a model fills, and how many of its points are looked at for that. */
const FILLED = 0.82;
const FRAMING_POINTS = 5000;
/** By how many degrees an arrow key turns the view. */
const TURNS: Record<string, [number, number]> = {
  ArrowLeft: [15, 0],
  ArrowRight: [-15, 0],
  ArrowUp: [0, 10],
  ArrowDown: [0, -10],
};

/** A canvas with a camera and lights. It draws only when something has changed. */
export class Stage {
  /** What is added here is in the model's own coordinates. */
  readonly root = new Group();
  readonly ground = ground();
  readonly canvas: HTMLCanvasElement;
  readonly controls: OrbitControls;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(FIELD, 1, 0.01, 50);
  private readonly renderer = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly labels = new CSS2DRenderer();
  private readonly observer = new ResizeObserver(() => this.resize());
  /** Some points of the model and the tip of the arrow, by which the view is framed. */
  private outline: Vector3[] = [];
  private frame = 0;

  constructor(private readonly host: HTMLElement) {
    this.canvas = this.renderer.domElement;
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute("aria-label", "3D view. The arrow keys turn it.");
    this.canvas.addEventListener("keydown", (event) => this.turn(event));
    this.canvas.addEventListener("pointerup", () => this.canvas.blur());
    this.labels.domElement.className = "labels";
    host.append(this.canvas, this.labels.domElement);
    const key = new DirectionalLight(0xffffff, 1.9);
    key.position.set(-0.5, 0.8, 1);
    this.camera.add(key, key.target);
    this.root.matrixAutoUpdate = false;
    this.scene.add(this.root, this.ground, this.camera, new HemisphereLight(0xffffff, 0x9a9793, 2));
    this.controls = Object.assign(new OrbitControls(this.camera, this.canvas), {
      minDistance: 0.01,
      maxDistance: 12,
      zoomToCursor: true,
    });
    this.controls.addEventListener("change", () => this.invalidate());
    this.observer.observe(host);
    this.resize();
  }

  /** Stands a model upright in the middle, with a diagonal of one. */
  place({ corners, bounds }: Model, { up, front }: Pick<Placement, "up" | "front">): void {
    const [y, z] = [new Vector3(...up), new Vector3(...front)];
    const upright = new Matrix4().makeBasis(y.clone().cross(z), y, z).transpose();
    const box = bounds.clone().applyMatrix4(upright);
    const scale = 1 / (box.getSize(new Vector3()).length() || 1);
    const centred = new Matrix4().makeTranslation(box.getCenter(new Vector3()).negate());
    this.root.matrix.makeScale(scale, scale, scale).multiply(centred).multiply(upright);
    this.root.updateMatrixWorld(true);
    const extent = box.getSize(new Vector3()).multiplyScalar(scale);
    const radius = Math.max(0.2, 0.55 * Math.hypot(extent.x, extent.z) * (1 - 0.35 * extent.y));
    this.ground.position.y = -extent.y / 2 - 0.002;
    this.ground.scale.setScalar(radius);
    const [middle, step] = [bounds.getCenter(new Vector3()), 3 * Math.ceil(corners.length / 3 / FRAMING_POINTS)];
    const point = (index: number): Vector3 =>
      new Vector3()
        .fromArray(corners, index * step)
        .add(middle)
        .applyMatrix4(this.root.matrix);
    this.outline = Array.from({ length: corners.length / step }, (_, index) => point(index));
    this.outline.push(new Vector3(0, this.ground.position.y, 1.1 * radius));
  }

  /** Frames the whole model from so many degrees around and above. */
  look([around, above]: [number, number]): void {
    this.controls.target.set(0, 0, 0);
    this.aim(1, around, above);
    const toCamera = this.camera.quaternion.clone().invert();
    const reach = FILLED * Math.tan(MathUtils.degToRad(FIELD / 2));
    const distance = (point: Vector3): number => {
      const { x, y, z } = point.clone().applyQuaternion(toCamera);
      return z + Math.max(Math.abs(x) / this.camera.aspect, Math.abs(y)) / reach;
    };
    this.aim(Math.max(0.5, ...this.outline.map(distance)), around, above);
  }

  /** The present view, in degrees around and above. */
  view(): [number, number] {
    return [
      MathUtils.radToDeg(this.controls.getAzimuthalAngle()),
      90 - MathUtils.radToDeg(this.controls.getPolarAngle()),
    ];
  }

  /** The ray through a point of the window, in the model's coordinates. */
  ray(x: number, y: number): Ray {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new Raycaster();
    this.camera.updateMatrixWorld();
    caster.setFromCamera(new Vector2((2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height), this.camera);
    return caster.ray.applyMatrix4(this.root.matrix.clone().invert());
  }

  /** How wide a pixel is at a distance from the camera, in the same units. */
  pixelAt(distance: number): number {
    return (2 * distance * Math.tan(MathUtils.degToRad(FIELD / 2))) / this.canvas.clientHeight;
  }

  invalidate(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      // Paint on the roads of a town lies a hundred-thousandth of its size above them.
      this.camera.near = this.controls.getDistance() / 12;
      this.camera.updateProjectionMatrix();
      this.renderer.render(this.scene, this.camera);
      this.labels.render(this.scene, this.camera);
    });
  }

  dispose(): void {
    cancelAnimationFrame(this.frame);
    // No frame is asked for while one seems to be waiting.
    this.frame = -1;
    this.observer.disconnect();
    this.controls.dispose();
    dispose(this.ground);
    this.renderer.dispose();
    this.renderer.forceContextLoss();
    this.host.replaceChildren();
  }

  private aim(distance: number, around: number, above: number): void {
    const place = new Spherical(distance, MathUtils.degToRad(90 - above), MathUtils.degToRad(around)).makeSafe();
    this.camera.position.setFromSpherical(place).add(this.controls.target);
    this.controls.update();
    this.invalidate();
  }

  /** The view has the keys only when Tab has reached it, so that a click on it does not take the page's arrows. */
  private turn(event: KeyboardEvent): void {
    const [[around, above], by] = [this.view(), TURNS[event.key]];
    if (!by) return;
    event.preventDefault();
    this.aim(this.controls.getDistance(), around + by[0], above + by[1]);
  }

  private resize(): void {
    const [width, height] = [this.host.clientWidth || 1, this.host.clientHeight || 1];
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(width, height, false);
    this.labels.setSize(width, height);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.invalidate();
  }
}

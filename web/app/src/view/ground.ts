import { CanvasTexture, Mesh, MeshBasicMaterial, PlaneGeometry, SRGBColorSpace } from "three";

const SIDE = 512;

/** A soft shadow in a ring of radius one, with an arrow to the front. It suits both themes, and is not seen from below. */
export function ground(): Mesh {
  const canvas = Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE });
  const pen = canvas.getContext("2d");
  if (pen) {
    pen.setTransform(SIDE / 2.6, 0, 0, SIDE / 2.6, SIDE / 2, SIDE / 2);
    const shadow = pen.createRadialGradient(0, 0, 0, 0, 0, 1);
    shadow.addColorStop(0, "#00000038");
    shadow.addColorStop(1, "#00000000");
    Object.assign(pen, { fillStyle: shadow, strokeStyle: "#8a8f9c70", lineWidth: 0.008 });
    pen.arc(0, 0, 1, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    pen.fillStyle = "#5b7fe8";
    pen.fill(new Path2D("M-.03 1H.03V1.1H.09L0 1.27L-.09 1.1H-.03z"));
  }
  const map = Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace, anisotropy: 4 });
  const material = new MeshBasicMaterial({ map, transparent: true, depthWrite: false });
  return Object.assign(new Mesh(new PlaneGeometry(2.6, 2.6).rotateX(-Math.PI / 2), material), { renderOrder: -1 });
}

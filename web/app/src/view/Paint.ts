import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  Mesh,
  MeshLambertMaterial,
  SRGBColorSpace,
  Vector3,
} from "three";
import type { Model } from "./model";

/** Texels in a row. */
const WIDTH = 4096;

/**
 * The source triangles, each in a colour of its own. The colours are a texture that the shader reads by the vertex's
 * number, so a change to all of them costs four bytes a triangle.
 */
export class Paint {
  readonly mesh: Mesh<BufferGeometry, MeshLambertMaterial>;
  private readonly texels: Uint32Array;
  private readonly texture: DataTexture;

  constructor({ corners, bounds }: Model) {
    const rows = Math.ceil(corners.length / 9 / WIDTH);
    this.texels = new Uint32Array(rows * WIDTH);
    this.texture = new DataTexture(new Uint8Array(this.texels.buffer), WIDTH, rows);
    this.texture.colorSpace = SRGBColorSpace;
    const material = new MeshLambertMaterial({ flatShading: true, side: DoubleSide, forceSinglePass: true });
    material.setValues({ polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -1 });
    material.onBeforeCompile = (shader) => {
      shader.uniforms.paints = { value: this.texture };
      shader.vertexShader = shader.vertexShader.replace(
        "void main() {",
        `uniform sampler2D paints; flat out vec4 paint;
        void main() { int face = gl_VertexID / 3; paint = texelFetch(paints, ivec2(face % ${WIDTH}, face / ${WIDTH}), 0);`,
      );
      shader.fragmentShader = `flat in vec4 paint;\n${shader.fragmentShader.replace("#include <color_fragment>", "diffuseColor *= paint;")}`;
    };
    this.mesh = new Mesh(new BufferGeometry().setAttribute("position", new BufferAttribute(corners, 3)), material);
    this.mesh.position.copy(bounds.getCenter(new Vector3()));
    this.mesh.renderOrder = 1;
  }

  /** Colours as `palette.ts` packs them. As a tint they lie over the textured model, by their opacity. */
  show(colours: Uint32Array, isTint: boolean): void {
    this.texels.set(colours.subarray(0, this.texels.length));
    this.texture.needsUpdate = true;
    if (this.mesh.material.transparent !== isTint)
      Object.assign(this.mesh.material, { transparent: isTint, needsUpdate: true });
  }

  dispose(): void {
    this.mesh.geometry.dispose();
    this.mesh.material.dispose();
    this.texture.dispose();
  }
}

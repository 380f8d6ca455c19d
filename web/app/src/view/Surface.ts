import { DoubleSide, type Mesh, type Ray, Sphere, Triangle, Vector3 } from "three";
import { MeshBVH } from "three-mesh-bvh";
import type { Selection } from "./triangles";

export interface Touch {
  face: number;
  point: Vector3;
  distance: number;
}

/** Picks source triangles, and spreads selections over them as the command `part` does. */
export class Surface {
  private readonly tree: MeshBVH;
  private readonly corners: ArrayLike<number>;
  /** For each corner, a number that all at its place share. */
  private welded?: Uint32Array;

  constructor(private readonly mesh: Mesh) {
    this.tree = new MeshBVH(mesh.geometry, { indirect: true });
    this.corners = mesh.geometry.getAttribute("position").array;
  }

  /** The first triangle that a ray in the model's coordinates meets. */
  touch(ray: Ray): Touch | undefined {
    ray.origin.sub(this.mesh.position);
    const hit = this.tree.raycastFirst(ray, DoubleSide);
    return hit ? { face: hit.faceIndex ?? 0, point: hit.point, distance: hit.distance } : undefined;
  }

  /** Visits the touched triangle, and each whose middle is within a radius of the point. */
  around({ face, point }: Touch, radius: number, visit: (face: number) => void): void {
    const [ball, middle] = [new Sphere(point, radius), new Vector3()];
    visit(face);
    this.tree.shapecast({
      intersectsBounds: (box) => ball.intersectsBox(box),
      intersectsTriangle: (triangle, index) => {
        if (ball.containsPoint(triangle.getMidpoint(middle))) visit(index);
      },
    });
  }

  /** With every triangle that shares a vertex with it. */
  grown(selection: Selection): Selection {
    const vertices = this.vertices();
    const reached = new Uint8Array(vertices.length);
    vertices.forEach((vertex, corner) => {
      if (selection[Math.floor(corner / 3)]) reached[vertex] = 1;
    });
    return selection.map((_, face) => Number([0, 1, 2].some((corner) => reached[vertices[3 * face + corner] ?? 0])));
  }

  shrunk(selection: Selection): Selection {
    const inverse = (marks: Selection): Selection => marks.map((mark) => 1 - mark);
    return inverse(this.grown(inverse(selection)));
  }

  /** All that is reached from a triangle over edges that bend by no more than so many degrees. */
  flooded(start: number, degrees: number): Set<number> {
    const vertices = this.vertices();
    const edge = (corner: number): number => {
      const [a = 0, b = 0] = [vertices[corner], vertices[corner % 3 === 2 ? corner - 2 : corner + 1]];
      return Math.min(a, b) * vertices.length + Math.max(a, b);
    };
    const faces = new Map<number, number[]>();
    vertices.forEach((_, corner) => {
      faces.set(edge(corner), [...(faces.get(edge(corner)) ?? []), Math.floor(corner / 3)]);
    });
    const reached = new Set([start]);
    const least = Math.cos((degrees * Math.PI) / 180) - 1e-6;
    for (const face of reached) {
      const normal = this.normal(face);
      for (const next of [0, 1, 2].flatMap((corner) => faces.get(edge(3 * face + corner)) ?? [])) {
        if (!reached.has(next) && normal.dot(this.normal(next)) >= least) reached.add(next);
      }
    }
    return reached;
  }

  private normal(face: number): Vector3 {
    const corner = (index: number): Vector3 => new Vector3().fromArray(this.corners, 9 * face + 3 * index);
    return new Triangle(corner(0), corner(1), corner(2)).getNormal(new Vector3());
  }

  private vertices(): Uint32Array {
    const known = new Map<string, number>();
    this.welded ??= new Uint32Array(this.corners.length / 3).map((_, corner) => {
      const place = `${this.corners[3 * corner]} ${this.corners[3 * corner + 1]} ${this.corners[3 * corner + 2]}`;
      if (!known.has(place)) known.set(place, corner);
      return known.get(place) ?? corner;
    });
    return this.welded;
  }
}

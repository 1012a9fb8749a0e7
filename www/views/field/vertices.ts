import type { Point, Triangulation } from "../../solver/results.ts";

export function vertexAt({ vertices }: Triangulation, vertex: number): Point {
  return [vertices[2 * vertex], vertices[2 * vertex + 1]];
}

export function nearestVertex({ vertices }: Triangulation, [x1, x2]: Point): number {
  let [nearest, least] = [0, Infinity];
  for (let vertex = 0; vertex < vertices.length / 2; vertex++) {
    const distance = (vertices[2 * vertex] - x1) ** 2 + (vertices[2 * vertex + 1] - x2) ** 2;
    if (distance < least) [nearest, least] = [vertex, distance];
  }
  return nearest;
}

/** The nearest vertex that lies within 45° of this unit direction, or else `from` itself. */
export function nextVertex(mesh: Triangulation, from: number, direction: Point): number {
  const origin = vertexAt(mesh, from);
  let next = from;
  let least = Infinity;
  for (let vertex = 0; vertex < mesh.vertices.length / 2; vertex++) {
    const [dx, dy] = vertexAt(mesh, vertex).map((x, axis) => x - origin[axis]);
    const distance = Math.hypot(dx, dy);
    const isAhead = dx * direction[0] + dy * direction[1] > Math.SQRT1_2 * distance;
    if (!isAhead || distance >= least) continue;
    next = vertex;
    least = distance;
  }
  return next;
}

// Draws a body by casting rays through a grid of values, in WebGL. All figures share one context, as a page gets only a few.

import type { Triple } from "./voxels.ts";

/** It is where its values, which lie at the middles of a grid's boxes, exceed one half. */
export interface Body {
  size: Triple;
  sides: Triple;
  values: Float32Array;
  color: Triple;
  /** If given, the colour turns into this one from the middle outwards. */
  farColor?: Triple;
}

/** Unit vectors in the body's axes: to the right, up, and towards the reader. */
export type Camera = [right: Triple, up: Triple, back: Triple];

const VERTICES = `#version 300 es
out vec2 screen;
void main() {
  screen = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
  gl_Position = vec4(screen, 0, 1);
}`;

const PIXELS = `#version 300 es
precision highp float;
uniform highp sampler3D values;
uniform mat3 camera;
uniform vec3 sides, color, farColor;
uniform float reach;
in vec2 screen;
out vec4 pixel;

float at(vec3 p) { return textureLod(values, p / sides + 0.5, 0.0).r; }

void main() {
  vec3 voxel = sides / vec3(textureSize(values, 0));
  vec3 origin = camera * vec3(reach * screen, 0), way = -camera[2];
  way = mix(way, vec3(1e-6), lessThan(abs(way), vec3(1e-6)));
  vec3 entries = (-0.5 * sign(way) * sides - origin) / way, exits = (0.5 * sign(way) * sides - origin) / way;
  float near = max(max(entries.x, entries.y), entries.z), far = min(min(exits.x, exits.y), exits.z);
  float stride = max(0.4 * min(min(voxel.x, voxel.y), voxel.z), length(sides) / 1000.0), t = near;
  while (t < far && at(origin + t * way) < 0.5) t += stride;
  pixel = vec4(0);
  if (t >= far) return;

  // A face of the box that cuts the body is flat, and paler.
  bool isCut = t == near;
  vec3 normal = -sign(way) * step(near, entries), p = origin + t * way;
  float open = 1.0;
  if (!isCut) {
    for (int halving = 0; halving < 5; halving++) {
      stride /= 2.0;
      p += (at(p) < 0.5 ? stride : -stride) * way;
    }
    normal = -1e-4 * way;
    for (int corner = 0; corner < 8; corner++) {
      vec3 offset = vec3(corner & 1, (corner >> 1) & 1, corner >> 2) * 2.0 - 1.0;
      normal -= offset * at(p + 0.9 * offset * voxel);
    }
    normal = normalize(normal / voxel);
    open = 1.0 - 0.45 * (t - near) / length(sides);
  }
  float light = 0.42 + 0.62 * max(dot(normal, camera * normalize(vec3(-0.4, 0.6, 0.7))), 0.0);
  vec3 own = mix(color, farColor, smoothstep(0.1, 0.5, length(p) / sides.x)) / 255.0;
  pixel = vec4(open * light * mix(own, vec3(1), isCut ? 0.3 : 0.0), 1);
}`;

interface Caster {
  gl: WebGL2RenderingContext;
  program: WebGLProgram;
  /** The body that the texture holds. */
  loaded?: Body;
}

/** Null once the browser has refused a context. */
let shared: Caster | null | undefined;

function newCaster(): Caster | null {
  const gl = document.createElement("canvas").getContext("webgl2", { antialias: false, depth: false });
  if (!gl) return null;
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTICES], [gl.FRAGMENT_SHADER, PIXELS]] as const) {
    const shader = gl.createShader(kind);
    if (!shader) return null;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return null;
  gl.useProgram(program);
  gl.bindTexture(gl.TEXTURE_3D, gl.createTexture());
  gl.texParameteri(gl.TEXTURE_3D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) gl.texParameteri(gl.TEXTURE_3D, axis, gl.CLAMP_TO_EDGE);
  return { gl, program };
}

function caster(): Caster | null {
  if (shared === undefined || shared?.gl.isContextLost()) shared = newCaster();
  return shared;
}

/** A square of `pixels` a side, whose edge is `reach` from the body's middle. It lasts until the next call. Without WebGL there is none. */
export function castRays(body: Body, camera: Camera, reach: number, pixels: number): CanvasImageSource | undefined {
  const own = caster();
  if (!own || Math.max(...body.size) > own.gl.getParameter(own.gl.MAX_3D_TEXTURE_SIZE)) return undefined;
  const { gl, program } = own;
  if (gl.canvas.width !== pixels || gl.canvas.height !== pixels) gl.canvas.width = gl.canvas.height = pixels;
  if (own.loaded !== body) gl.texImage3D(gl.TEXTURE_3D, 0, gl.R16F, ...body.size, 0, gl.RED, gl.FLOAT, body.values);
  own.loaded = body;
  const uniform = (name: string) => gl.getUniformLocation(program, name);
  gl.uniformMatrix3fv(uniform("camera"), false, camera.flat());
  gl.uniform3fv(uniform("sides"), body.sides);
  gl.uniform3fv(uniform("color"), body.color);
  gl.uniform3fv(uniform("farColor"), body.farColor ?? body.color);
  gl.uniform1f(uniform("reach"), reach);
  gl.viewport(0, 0, pixels, pixels);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  return gl.canvas;
}

/** Looks from this angle round x3, and this far above the plane of x1 and x2, in radians. */
export function cameraAt(bearing: number, elevation: number): Camera {
  const [cosine, sine, level, rise] = [Math.cos(bearing), Math.sin(bearing), Math.cos(elevation), Math.sin(elevation)];
  return [[-sine, cosine, 0], [-rise * cosine, -rise * sine, level], [level * cosine, level * sine, rise]];
}

/** From where three faces of a box are seen, and no two of its edges overlap. */
export const FIRST_LOOK = [-1.05, 0.45] as const;

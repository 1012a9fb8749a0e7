import type { Core } from "../../solver/core.ts";
import type { MeshInspection } from "../../solver/mesh.ts";
import { same, type Json, type Problem } from "../../state/problem.ts";
import { h } from "../../views/parts/dom.ts";
import { whole } from "../../views/parts/numbers.ts";
import { colorOf } from "./phases.ts";
import { boxOf, leavesGap, phasesOf } from "./propose.ts";

/** In the canvas's pixels. */
const SIDE = 800;
/** The edges of more triangles would only darken the picture. */
const MOST_OUTLINED = 10_000;
const BATCH = 512;

/** A mesh file as a period, coloured by phase. */
export class MeshPreview {
  private readonly canvas = h("canvas", { role: "img", "aria-label": "The phase map. Each phase’s share of it is listed with the phase." });
  readonly picture = h("div", { class: "picture" }, this.canvas);
  readonly tools = h("p", { class: "facts" });
  private readonly mesh: MeshInspection;
  private drawn?: number[];

  constructor(core: Core, bytes: Uint8Array) {
    this.mesh = core.inspectMesh(bytes, "material.mesh");
    const gap = leavesGap(this.mesh) ? " What they leave of the box is a void, and the shares below are of the rest." : "";
    this.tools.textContent = `One period, ε wide, is the box round ${whole(this.mesh.map.length)} triangles. Its phases are the file’s groups of elements.${gap}`;
  }

  /** Gives each phase's share. */
  show(problem: Problem): number[] {
    const groups = phasesOf(problem).map(({ group }) => this.numbersOf(group));
    const phaseOfSet = this.mesh.sets.map((set) => groups.findIndex((numbers) => numbers.some((number) => set.includes(number))));
    if (!same(phaseOfSet, this.drawn)) this.draw((this.drawn = phaseOfSet));
    return groups.map((_, phase) => this.mesh.fractions.reduce((sum, fraction, set) => sum + (phaseOfSet[set] === phase ? fraction : 0), 0));
  }

  /** As the core finds a group: by name, else by number, else by name in any letter case. */
  private numbersOf(group: Json): number[] {
    const [word, { surfaces }] = [String(group).trim(), this.mesh];
    const found = [
      surfaces.filter(({ name }) => name === word),
      surfaces.filter(({ number }) => String(number) === word),
      surfaces.filter(({ name }) => name?.toLowerCase() === word.toLowerCase()),
    ];
    return found.find((groups) => groups.length > 0)?.map(({ number }) => number) ?? [];
  }

  private draw(phaseOfSet: number[]): void {
    const { vertices, triangles, map } = this.mesh;
    const [left, bottom, right, top] = boxOf(this.mesh);
    const width = right - left;
    const height = top - bottom;
    const scale = SIDE / Math.max(width, height);
    Object.assign(this.canvas, { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
    this.picture.style.setProperty("--aspect", String(width / height));
    const context = this.canvas.getContext("2d");
    if (!context) return;
    context.lineJoin = "round";
    const isOutlined = map.length <= MOST_OUTLINED;
    for (let start = 0, next = 0; start < map.length; start = next) {
      context.beginPath();
      for (; next < start + BATCH && map[next] === map[start]; next++) {
        [0, 1, 2, 0].forEach((corner, step) => {
          const vertex = triangles[3 * next + corner];
          context[step ? "lineTo" : "moveTo"]((vertices[2 * vertex] - left) * scale, (top - vertices[2 * vertex + 1]) * scale);
        });
      }
      const phase = phaseOfSet[map[start]];
      context.fillStyle = phase < 0 ? "transparent" : colorOf(phase);
      context.strokeStyle = isOutlined ? "#8a8a8a" : context.fillStyle;
      context.fill();
      context.stroke();
    }
  }
}

import type { Vector } from "../../solver/results.ts";
import { valueAt } from "../../state/problem.ts";
import { extent } from "../field/raster.ts";
import type { Child } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { resolved, scientific, short, whole } from "../parts/numbers.ts";
import { fillTable } from "../parts/tables.ts";
import type { Outcome } from "../view.ts";
import { samplesOf, type Macro } from "./samples.ts";

/** Of a pair. Two of them, beside a pinned two, fit a phone. */
const PAIR_DIGITS = 4;

/** At the place that gives `size` its digits, so that rounding noise reads as zero. */
function pair(values: Vector, size = Math.hypot(...values)): string {
  return `(${values.map((value) => resolved(value, size / 10 ** (PAIR_DIGITS - 1))).join(", ")})`;
}

/** By a name that is the same for the same quantity of another result. */
function quantities({ problem, result }: Outcome<Macro>): Map<string, { label: Child[]; value: string }> {
  const rows = new Map<string, { label: Child[]; value: string }>();
  // The label is the project's text; `detail` may be the user's.
  const add = (name: string, label: string, value: string, detail = "") => rows.set(name + detail, { label: [...prose(label), detail], value });
  if (result.physics === "scalar") {
    const [least, most] = extent(result.u);
    if (least !== 0) add("least", "Least $u_H$ at a vertex", short(least, 6));
    add("most", "Largest $u_H$ at a vertex", short(most, 6));
  } else add("most", "Largest $|u_H|$ at a vertex", short(extent(samplesOf(result).atVertices.size)[1], PAIR_DIGITS));
  const probes = valueAt(problem, "macro.probes");
  if (Array.isArray(probes)) result.probes.forEach((u, index) => add("probe", "$u_H$ at ", typeof u === "number" ? short(u, 6) : pair(u), `(${[probes[index]].flat().join(", ")})`));
  for (const [side, flux] of Object.entries(result.fluxes)) add("flux", "Flux through side ", short(flux, 6), side);
  const forces = Object.entries(result.forces ?? {});
  const largestForce = Math.max(...forces.map(([, force]) => Math.hypot(...force)));
  for (const [side, force] of forces) add("force", "Force on side ", pair(force, largestForce), side);
  if (result.errors) {
    add("h1", "Relative $H^1$ error against $ū$", scientific(result.errors.h1));
    add("l2", "Relative $L^2$ error against $ū$", scientific(result.errors.l2));
  }
  add("vertices", "Vertices", whole(result.vertices.length / 2));
  add("cells", "Distinct cells solved", whole(result.cells));
  return rows;
}

export function fillSummary(table: HTMLTableElement, outcome: Outcome<Macro>, pinned?: Outcome<Macro>): void {
  const earlier = pinned && quantities(pinned);
  const rows = Array.from(quantities(outcome), ([name, { label, value }]) => ({ name, label, cells: [value, ...(earlier ? [earlier.get(name)?.value ?? "–"] : [])] }));
  fillTable(table, rows, ["Quantity", outcome.quality === "coarse" ? "Coarse" : "Value", ...(earlier ? ["Pinned"] : [])]);
}

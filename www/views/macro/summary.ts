import type { Vector } from "../../solver/results.ts";
import { valueAt } from "../../state/problem.ts";
import { extent } from "../field/raster.ts";
import type { Child } from "../parts/dom.ts";
import { prose } from "../parts/math.ts";
import { percent, point, resolved, scientific, short, whole } from "../parts/numbers.ts";
import { wording } from "../parts/physics.ts";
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
  const { hmm, meshError, meshShare } = result;
  if (hmm) add("hmm", wording("e(HMM), the largest error of $A_H$")[result.physics], scientific(hmm.error, 1));
  if (meshError !== undefined) add("mesh-error", `$H^1$ error from the macro mesh${result.errors ? "" : ", estimated"}`, scientific(meshError, 1));
  if (meshShare !== undefined) add("mesh-share", "Its share of the whole error", percent(meshShare));
  add("vertices", "Vertices", whole(result.vertices.length / 2));
  add("cells", "Distinct cells solved", whole(result.cells));
  return rows;
}

/** Where e(HMM) is taken, and how far it can be trusted. */
export function onHmmError({ hmm, physics }: Macro): Child[] {
  if (!hmm) return [];
  const sentences = [
    hmm.error > hmm.floor
      ? `e(HMM) is relative to $Ā$, and is that of the cell at ${point(hmm.at, 3)}.`
      : hmm.floor > 0 && `$A_H$ and $Ā$ agree as closely as $Ā$ is known, to ${scientific(hmm.floor, 0)}.`,
    hmm.checked < hmm.nodes && `It was looked for at ${whole(hmm.checked)} of the ${whole(hmm.nodes)} nodes.`,
  ];
  return prose(wording(sentences.filter(Boolean).join(" "))[physics]).filter(Boolean);
}

export function fillSummary(table: HTMLTableElement, outcome: Outcome<Macro>, pinned?: Outcome<Macro>): void {
  const earlier = pinned && quantities(pinned);
  const rows = Array.from(quantities(outcome), ([name, { label, value }]) => ({ name, label, cells: [value, ...(earlier ? [earlier.get(name)?.value ?? "–"] : [])] }));
  fillTable(table, rows, ["Quantity", outcome.quality === "coarse" ? "Coarse" : "Value", ...(earlier ? ["Pinned"] : [])]);
}

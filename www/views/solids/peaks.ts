import type { Peak } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { resolved, short } from "../parts/numbers.ts";
import { tablePanel } from "../parts/panel.ts";
import { phaseName } from "../parts/phases.ts";
import { onlyIn } from "../parts/physics.ts";
import { fillTable, type Row } from "../parts/tables.ts";
import type { Outcome } from "../view.ts";
import { strainOf } from "./deformed-cell.ts";

/** A material of many nameless shapes has as many phases. */
const MOST_ROWS = 8;
/** A stress at one point converges slowly. */
const DIGITS = 3;
/** In periods: how closely a peak's place is given. */
const PLACE = 0.01;

/** From the largest down. Phases of one name are one. */
function byName(peaks: Peak[]): Map<string, Peak> {
  const named = new Map<string, Peak>();
  for (const peak of peaks.toSorted((one, other) => other.vonMises - one.vonMises)) {
    const name = phaseName(peak.phase, peak.name);
    if (!named.has(name)) named.set(name, peak);
  }
  return named;
}

export class PeaksPanel {
  private readonly table = h("table", { class: "ruled peaks" });
  private readonly remark = h("p", { class: "remark" });
  readonly element = onlyIn("elasticity", tablePanel("The largest von Mises stress in each phase.", this.table, this.remark));

  show(peaks: Peak[], { problem, description }: Outcome, pinned?: Peak[]): void {
    const [named, earlier] = [byName(peaks), pinned && byName(pinned)];
    const stress = (peak?: Peak) => (peak ? short(peak.vonMises, DIGITS) : "–");
    const place = ({ at }: Peak) => `(${at.map((x) => resolved(x, PLACE * description.epsilon)).join(", ")})`;
    const rows = [...named].slice(0, MOST_ROWS).map(([name, peak]): Row => ({ name: "peak", label: [name], cells: [stress(peak), earlier ? stress(earlier.get(name)) : place(peak)] }));
    fillTable(this.table, rows, ["Phase", "Stress", earlier ? "Pinned" : "At $x$"]);
    const omitted = named.size > MOST_ROWS ? ` These are the ${MOST_ROWS} largest of ${named.size}.` : "";
    this.remark.textContent = `Under ${strainOf(problem)}, on the mesh that is drawn. At a sharp corner the stress grows as the mesh is refined.${omitted}`;
  }
}

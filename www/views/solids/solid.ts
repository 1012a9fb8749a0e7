import type { CellResult, Reading } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { withSubscripts } from "../parts/entries.ts";
import { percent, short } from "../parts/numbers.ts";
import { tablePanel } from "../parts/panel.ts";
import { fillTable, row } from "../parts/tables.ts";

function nameOf(direction: number[]): string {
  const axes = direction.flatMap((entry, axis) => (entry === 0 ? [] : [axis]));
  return axes.length === 1 ? withSubscripts(`x${axes[0] + 1}`) : `(${direction.map((entry) => short(entry, 3)).join(", ")})`;
}

function reachOf(directions: number[][], dimension: number): string {
  if (directions.length === 0) return "no way";
  return directions.length === dimension ? "every way" : `only along ${directions.map(nameOf).join(" and ")}`;
}

/** What voids leave of a period. It shows only for a material that has some. */
export class SolidPanel {
  private readonly table = h("table", { class: "ruled" });
  readonly element = tablePanel("The solid between the voids, which are drawn empty. Shares are of the whole period.", this.table);

  constructor() {
    this.element.hidden = true;
  }

  show({ solid, tortuosity = [], volume }: Reading & Pick<CellResult, "volume">): void {
    this.element.hidden = !solid;
    if (!solid) return;
    fillTable(this.table, [
      row("connects", volume ? "It connects" : "In the plane it connects", reachOf(solid.directions, volume ? 3 : 2)),
      row("fraction", "Its share", percent(solid.fraction, 3)),
      row("isolated", "The share of islands", percent(solid.isolated, 3)),
      ...tortuosity.map((value, axis) => row("tortuosity", `Tortuosity along $x_${axis + 1}$`, value === null ? "no path" : short(value, 3))),
    ]);
  }
}

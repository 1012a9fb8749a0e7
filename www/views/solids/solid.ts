import type { Point, Reading } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { percent, point, short } from "../parts/numbers.ts";
import { tablePanel } from "../parts/panel.ts";
import { fillTable, row } from "../parts/tables.ts";

function reachOf(directions: Point[]): string {
  if (directions.length !== 1) return directions.length ? "every way" : "no way";
  const [[x1, x2]] = directions;
  return `only along ${x2 === 0 ? "x₁" : x1 === 0 ? "x₂" : point([x1, x2], 3)}`;
}

/** What voids leave of a period. It shows only for a material that has some. */
export class SolidPanel {
  private readonly table = h("table", { class: "ruled" });
  readonly element = tablePanel("The solid between the voids, which are drawn empty. Shares are of the whole period.", this.table);

  constructor() {
    this.element.hidden = true;
  }

  show({ solid, tortuosity = [] }: Reading): void {
    this.element.hidden = !solid;
    if (!solid) return;
    fillTable(this.table, [
      row("connects", "In the plane it connects", reachOf(solid.directions)),
      row("fraction", "Its share", percent(solid.fraction, 3)),
      row("isolated", "The share of islands", percent(solid.isolated, 3)),
      ...tortuosity.map((value, axis) => row("tortuosity", `Tortuosity along $x_${axis + 1}$`, value === null ? "no path" : short(value, 3))),
    ]);
  }
}

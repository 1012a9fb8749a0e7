import type { CellResult, LimitResult, Physics, Tensor, VolumeReport, VoxelFields } from "../../solver/results.ts";
import { same, valueAt, type Problem } from "../../state/problem.ts";
import { h, update } from "../parts/dom.ts";
import { largestEntry } from "../parts/entries.ts";
import { percent, short, whole } from "../parts/numbers.ts";
import { figure, tablePanel } from "../parts/panel.ts";
import { onlyOn, wording } from "../parts/physics.ts";
import { fillTable, row, type Row } from "../parts/tables.ts";
import { strainOf } from "../solids/deformed-cell.ts";
import type { Outcome } from "../view.ts";
import { bodyByDirection, bodyOfFormula, bodyOfPhase, conductivityAlong, looksAlike, phaseWorthSeeing, tabulatedAlong, type ByDirection } from "./bodies.ts";
import type { Body } from "./rays.ts";
import { Slices } from "./slices.ts";
import { isUnfinished } from "./solve.ts";
import { Turnable } from "./turnable.ts";
import { phaseNames, phasesIn } from "./voxels.ts";

/** A volume may have 256 phases. */
const MOST_ROWS = 12;

function loadOf(problem: Problem, physics: Physics): string {
  const given = valueAt(problem, "cell.strain");
  return physics === "elasticity" ? `under ${strainOf(problem)}` : `under the mean gradient (${Array.isArray(given) ? given.join(", ") : "1, 0, 0"})`;
}

/** How large the problem's mean strain or gradient is. Of an entry that is a formula nothing is known. */
function sizeOfLoad(problem: Problem): number {
  const given = valueAt(problem, "cell.strain");
  return Array.isArray(given) ? Math.hypot(...given.map((entry) => Number(entry) || 0)) : 1;
}

/** The component of the flux along which the mean gradient is largest. */
function fluxAlongLoad(problem: Problem): string {
  const given = valueAt(problem, "cell.strain");
  const sizes = Array.isArray(given) ? given.map((entry) => Math.abs(Number(entry) || 0)) : [1];
  return `flux${1 + sizes.indexOf(Math.max(...sizes))}`;
}

function volumeRows(volume: VolumeReport): Row[] {
  const { size, fractions, subdivisions = 1, steps } = volume;
  const phases = phaseNames(volume).map((name, phase): Row => ({ name: "share", label: [name], cells: [percent(fractions[phase], 3)] }));
  const rest = fractions.slice(MOST_ROWS);
  return [
    ...phases.slice(0, MOST_ROWS),
    ...(rest.length ? [row("others", `The other ${rest.length}`, percent(rest.reduce((sum, share) => sum + share), 3))] : []),
    row("voxels", "Voxels", size.join(" × ")),
    ...(subdivisions > 1 ? [row("subdivisions", "Each cut into", `${subdivisions}³`)] : []),
    ...(steps === undefined ? [] : [row("steps", "Steps of the iteration", whole(steps))]),
  ];
}

/** What the Cell and Limit views show of a material that changes along all three axes. */
export class SpacePanels {
  readonly panels: Record<"phase" | "slices" | "anisotropy" | "fractions", HTMLElement>;
  private readonly slices: Slices;
  private readonly phase: Turnable;
  private readonly anisotropy: Turnable;
  private readonly choice = h("select", { "aria-label": "The phase that is drawn", hidden: "" });
  private readonly range = h("span");
  private readonly table = h("table", { class: "ruled" });
  /** The name of the phase that the reader chose. */
  private wanted?: string;
  private surface?: Body;
  private drawn?: { volume: VolumeReport; voxels: VoxelFields };

  constructor(signal: AbortSignal) {
    this.slices = new Slices(signal);
    this.phase = new Turnable(signal, "A phase", "The slices show the phases.", this.choice);
    this.anisotropy = new Turnable(signal, "The matrix by direction", "Its range is given above.", this.range);
    this.choice.addEventListener("change", () => {
      this.wanted = this.choice.selectedOptions[0].text;
      this.showPhase();
    });
    const byDirection = wording(
      "Conductivity by direction: the radius along each unit vector $ξ$ is $ξ ⋅ A ξ$. Drag to turn it.",
      "Young’s modulus by direction: the radius is the modulus of a rod that is cut along that line. Drag to turn it.",
    );
    this.panels = {
      phase: onlyOn("voxels", figure("The material in its box. Drag it, or use the arrow keys, to turn it.", this.phase.element)),
      slices: onlyOn("voxels", figure("Three slices through one voxel. Click in one, or use the sliders, to move them. Voids are empty.", this.slices.element)),
      anisotropy: onlyOn("voxels", figure(byDirection, this.anisotropy.element)),
      fractions: onlyOn("voxels", tablePanel("The share of each phase, and the voxels that were solved on.", this.table)),
    };
  }

  show({ result, problem }: Outcome<CellResult<Tensor> | LimitResult<Tensor>>): void {
    const { volume, effective, physics } = result;
    if (!volume) return;
    fillTable(this.table, volumeRows(volume));
    if (physics === "scalar") this.showByDirection("Conductivity", conductivityAlong(effective), isUnfinished(result));
    else this.showByDirection("Young’s modulus", volume.youngByDirection && tabulatedAlong(volume.youngByDirection), isUnfinished(result));

    const { voxels } = volume;
    // An unfinished answer may have no voxels, and those that are drawn are then an earlier problem's.
    for (const panel of [this.panels.phase, this.panels.slices]) panel.classList.toggle("outdated", !voxels);
    if (!voxels || voxels === this.drawn?.voxels) return;
    this.drawn = { volume, voxels };
    this.slices.show({ voxels, names: phaseNames(volume), size: largestEntry(effective) * sizeOfLoad(problem), note: loadOf(problem, physics), usual: fluxAlongLoad(problem) });
    this.offerPhases(volume, voxels);
    this.showPhase();
  }

  reset(): void {
    for (const part of [this.slices, this.phase, this.anisotropy]) part.reset();
  }

  /** Where the values are lacking, the surface is an earlier one. Without a graphics card each drawing would slow the solve that goes on. */
  private showByDirection(name: string, along: ByDirection | undefined, isPassing: boolean): void {
    this.panels.anisotropy.classList.toggle("outdated", !along);
    if (!along) return;
    const surface = bodyByDirection(along);
    if (!isPassing || !this.surface || !looksAlike(surface.body, this.surface)) this.surface = surface.body;
    const [from, to] = [surface.least, surface.most].map((value) => short(value, 3));
    const range = from === to ? `${to} in every direction` : `from ${from} to ${to}`;
    update(this.range, { textContent: range });
    this.anisotropy.show(this.surface, `${name} by direction: ${range}`);
  }

  private offerPhases(volume: VolumeReport, voxels: VoxelFields): void {
    const names = phaseNames(volume);
    const ofFormula = `${voxels.fields.A11 ? "A₁₁" : "C₁₁"} in the upper half of its range`;
    const options = names.length ? Array.from(phasesIn(voxels).keys(), (phase) => new Option(names[phase], String(phase))) : [new Option(ofFormula, "0")];
    const contents = (list: Iterable<HTMLOptionElement>) => Array.from(list, ({ text, value }) => [text, value]);
    if (!same(contents(options), contents(this.choice.options))) this.choice.replaceChildren(...options);
    this.choice.hidden = false;
    this.choice.value = options.find(({ text }) => text === this.wanted)?.value ?? String(phaseWorthSeeing(voxels, volume.fractions));
  }

  private showPhase(): void {
    if (!this.drawn) return;
    const { volume, voxels } = this.drawn;
    const body = volume.names.length ? bodyOfPhase(voxels, Number(this.choice.value)) : bodyOfFormula(voxels);
    this.phase.show(body, `The material in its box: ${this.choice.selectedOptions[0].text}`);
  }
}

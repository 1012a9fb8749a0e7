// How the limit of a medium without a period was found.

import type { Ensemble } from "../../solver/results.ts";
import { scientific, whole } from "../parts/numbers.ts";
import { row, type Row } from "../parts/tables.ts";

/** The parts of the limit's error. */
export function ensembleRows({ scatter, size, mesh }: Ensemble): Row[] {
  const part = (name: string, label: string, error: number): Row => ({ ...row(name, label, error === 0 ? "0" : scientific(error, 1)), look: "part" });
  return [part("error-scatter", "from the windows’ scatter", scatter), part("error-size", "from their size", size), part("error-mesh", "from their mesh", mesh)];
}

/** With mathematics between dollar signs. */
export function onEnsemble({ cells, side }: Ensemble): string {
  return `The limit is the mean over ${whole(cells)} far-apart windows of the medium, each ${whole(Number(side.toPrecision(3)))}$ε$ wide. Their scatter counts with three standard errors.`;
}

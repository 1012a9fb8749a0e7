import type { Description } from "../../solver/description.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";

/** The problem with about `squares` squares along its cell's side, but at least four a period. Undefined if it has no more already. */
export function withCoarseCell(problem: Problem, { cell, epsilon, periodic, spatial }: Description, squares: number): Problem | undefined {
  // A volume has its own voxels.
  if (spatial) return spatial.geometry !== "volume" && spatial.size[0] > squares ? withValue(problem, "cell.h", epsilon / squares) : undefined;
  if (!cell) return undefined;
  // Without a period, only the cell's own mesh tells how fine the grain is.
  const width = Math.min(cell.delta / squares, epsilon / 4, periodic ? Infinity : 2 * cell.h);
  return cell.h < width ? withValue(problem, "cell.h", width) : undefined;
}

/** With coarse cells, and few of them. A polygon's width is not known here, so only the named domains, of width about 1, get a coarser mesh. */
export function withCoarseMacro(problem: Problem, description: Description): Problem {
  const coarse = withCoarseCell(problem, description, 4) ?? problem;
  if (typeof (valueAt(problem, "macro.domain") ?? "square") !== "string") return coarse;
  return withValue(coarse, "macro.H", `max(${valueAt(problem, "macro.H") ?? 0}, 1/8)`);
}

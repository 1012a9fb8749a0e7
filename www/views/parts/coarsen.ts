import type { Description } from "../../solver/description.ts";
import { withValue, type Problem } from "../../state/problem.ts";

/** The problem with about `squares` squares along its cell's side, but at least four a period. Undefined if it has no more already. */
export function withCoarseCell(problem: Problem, { cell, epsilon }: Description, squares: number): Problem | undefined {
  if (!cell) return undefined;
  const width = Math.min(cell.delta / squares, epsilon / 4);
  return cell.h < width ? withValue(problem, "cell.h", width) : undefined;
}

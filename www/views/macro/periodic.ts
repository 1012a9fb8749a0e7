import { valueAt, type Problem } from "../../state/problem.ts";

/** Whether A_H comes from the period, and not from cells. Unless `macro.coefficient` says otherwise, it does for an image or a mesh. */
export function takesPeriodicMatrix(problem: Problem): boolean {
  const isFile = ["material.image", "material.mesh"].some((key) => valueAt(problem, key) !== undefined);
  const chosen = valueAt(problem, "macro.coefficient");
  return typeof chosen === "string" ? chosen.trim().toLowerCase() === "periodic" : isFile;
}

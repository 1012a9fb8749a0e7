import { differences, isObject, same, valueAt, withValue, type Json, type Problem } from "../state/problem.ts";
import { presets } from "./index.ts";

function varies(problem: Problem, key: string): boolean {
  return [valueAt(problem, "study.rows"), valueAt(problem, "study.columns")].some((sweep) => isObject(sweep) && key in sweep);
}

/** A preset's closed form follows its parameters, and γ if it has one, and holds for any seed. It takes the rest for granted. */
function keepsLimit(preset: Problem, problem: Problem): boolean {
  const granted = { mu: 1, iota: 0, ...("gamma" in preset ? {} : { gamma: null }) };
  const isKept = ([key, fallback]: [string, Json]) => same(valueAt(preset, key) ?? fallback, valueAt(problem, key) ?? fallback) && !varies(problem, key);
  const isSameMaterial = !differences(preset, problem).some((key) => key.startsWith("material.") && key !== "material.seed") && !varies(problem, "material.A");
  return isSameMaterial && Object.entries(granted).every(isKept);
}

/** Removes a preset's Ā from a problem that was edited so that it no longer holds. An Ā of the user's own is kept. */
export function withoutStaleLimit(problem: Problem): Problem {
  const limit = valueAt(problem, "material.effective");
  const sources = limit ? Object.values(presets).filter((preset) => same(valueAt(preset, "material.effective"), limit)) : [];
  const isStale = sources.length > 0 && !sources.some((source) => keepsLimit(source, problem));
  return isStale ? withValue(problem, "material.effective", undefined) : problem;
}

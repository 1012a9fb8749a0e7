// How a problem says that its volume is to be read, and whether a solve has the memory for that.

import { loadCore, type Core } from "../../solver/core.ts";
import { inspectVolume } from "../../solver/inspector.ts";
import type { VolumeCrop, VolumeOptions } from "../../solver/volume.ts";
import { physicsOf } from "../../state/laws.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import { valuesOf } from "./values.ts";

export function numbersAt(core: Core, problem: Problem, key: string): number[] | undefined {
  const formulas = valueAt(problem, key);
  return Array.isArray(formulas) ? valuesOf(core, problem, formulas) : undefined;
}

/** Of raw samples. */
export function layoutOf(core: Core, problem: Problem): VolumeOptions {
  return { size: numbersAt(core, problem, "material.size"), type: String(valueAt(problem, "material.type") ?? "uint8") };
}

export function cropOf(core: Core, problem: Problem): VolumeCrop | undefined {
  return numbersAt(core, problem, "material.crop") as VolumeCrop | undefined;
}

/** Whether the problem has a volume that can be read, and that a smaller crop would make fit for a solve. */
export async function isTooLarge(problem: Problem): Promise<boolean> {
  const file = valueAt(problem, "material.volume");
  if (typeof file !== "string") return false;
  const core = await loadCore();
  const inspection = await inspectVolume(file, { ...layoutOf(core, problem), crop: cropOf(core, problem) }).catch(() => undefined);
  return inspection !== undefined && core.cropThatFits(inspection.crop, physicsOf(problem)) !== undefined;
}

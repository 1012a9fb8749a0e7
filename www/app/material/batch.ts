// Several pictures as one problem, whose sweep has a row for each.

import type { Core } from "../../solver/core.ts";
import type { PhaseKey } from "../../solver/image.ts";
import { toNamedDataUrl } from "../../state/data-url.ts";
import { valueAt, withValue, type Problem } from "../../state/problem.ts";
import { withCoefficients, withMaterial } from "./propose.ts";

interface Picture {
  file: File;
  bytes: Uint8Array;
}

/** The first picture with two phases or more, or else the first that can be read. Throws the first refusal if none can. */
function modelAmong(core: Core, pictures: Picture[]): { index: number; phases: PhaseKey[] } {
  const [uniform, refusals]: [{ index: number; phases: PhaseKey[] }[], unknown[]] = [[], []];
  for (const [index, { bytes }] of pictures.entries()) {
    try {
      const { phases } = core.inspectImage(bytes);
      if (phases.length > 1) return { index, phases };
      uniform.push({ index, phases });
    } catch (error) {
      refusals.push(error);
    }
  }
  if (uniform.length === 0) throw refusals[0];
  return uniform[0];
}

/** In the order of their names, where 2 comes before 10. `model` names the one that gave the phases, which is the material's own. */
export async function batchOf(core: Core, given: Picture[], current: Problem): Promise<{ problem: Problem; model: string }> {
  const pictures = [...given].sort((first, second) => first.file.name.localeCompare(second.file.name, "en", { numeric: true }));
  const { index, phases } = modelAmong(core, pictures);
  const images = await Promise.all(pictures.map(({ file }) => toNamedDataUrl(file)));
  const single = withMaterial(current, { image: images[index], phases: withCoefficients(phases, current) }, `A batch of ${images.length} pictures`);
  const problem = withValue(single, "sweep", { rows: { "material.image": images }, of: valueAt(single, "sweep.of") ?? "limit" });
  return { problem, model: pictures[index].file.name };
}

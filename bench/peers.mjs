// The programs that twoscale is measured against.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, target, which } from "../scripts/places.mjs";
import { ask, Stop } from "../scripts/run.mjs";
import { fromDebian, obtain, pythonWith } from "../scripts/setup.mjs";
import { discs } from "./images.mjs";
import { measureProcess, warm } from "./measure.mjs";

const script = (name) => join(root, "bench", "peers", name);

export async function setUpScikitFem() {
  const python = await pythonWith("skfem", "scikit-fem");
  const version = ask(python, "-c", "import importlib.metadata as m; print(m.version('scikit-fem'))");
  const solve = ({ material, squares, periods }, ...more) =>
    measureProcess([python, script("cell.py"), material, squares, periods, 1, ...more].map(String));
  function pixelFile(side) {
    const file = join(target, "bench-pixels.bin");
    mkdirSync(target, { recursive: true });
    writeFileSync(file, discs(side));
    return file;
  }
  const solveImage = ({ side, contrast }) => measureProcess([python, script("image.py"), pixelFile(side), side, contrast].map(String));
  const solveElastic = ({ element, side }) => measureProcess([python, script("elastic.py"), element, side, pixelFile(side)].map(String));
  return { name: `scikit-fem ${version}`, solve, solveImage, solveElastic, solveWarm: (cell, samples) => warm(solve(cell, samples)) };
}

/** It solves the layered material only. */
export async function setUpFreeFem() {
  const found = await obtain(() => which("FreeFem++"), () => fromDebian("freefem++", "libfreefem++"));
  if (!found) throw new Stop("FreeFem++ is not on PATH. Install it, or pass --no-freefem.");
  // Debian's build does not look for its plug-ins where Debian puts them.
  const env = existsSync("/usr/lib/freefem++") ? { FF_LOADPATH: "/usr/lib/freefem++" } : {};
  return {
    solve({ squares, periods }) {
      const command = ["FreeFem++", "-nw", "-v", 0, script("cell.edp"), squares, periods, 1];
      const measurement = measureProcess(command.map(String), { env });
      return { ...measurement, result: { effective: measurement.result } };
    },
  };
}

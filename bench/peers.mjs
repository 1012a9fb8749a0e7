// The programs that twoscale is measured against.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root, target, tools, which } from "../scripts/places.mjs";
import { ask, run, Stop } from "../scripts/run.mjs";
import { fromDebian, intoConda, obtain, pythonWith } from "../scripts/setup.mjs";
import { discs } from "./images.mjs";
import { measureProcess, warm } from "./measure.mjs";
import { volumeFile } from "./volumes.mjs";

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

/** MKL is made for x86-64 alone. */
export async function setUpPardiso() {
  if (process.arch !== "x64") return undefined;
  const python = await pythonWith("skfem, pypardiso", "scikit-fem pypardiso");
  return ({ material, squares, periods }) => warm(measureProcess([python, "-B", script("pardiso.py"), material, squares, periods, 1].map(String)));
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

/** It has a conda environment of its own, with the MPI that it was built for. */
export async function setUpFans() {
  const prefix = join(tools, "fans");
  const python = join(prefix, "bin", "python");
  const present = () => existsSync(join(prefix, "bin", "FANS")) && ask(python, "-c", "import h5py") !== undefined;
  if (!(await obtain(present, () => intoConda(prefix, "fans", "python", "h5py")))) throw new Stop("FANS is installed by micromamba. Put that on PATH.");
  const env = { PATH: [join(prefix, "bin"), process.env.PATH].join(delimiter) };
  return (work) => {
    const { result } = measureProcess([python, script("fans.py"), volumeFile(work), String(work.side), JSON.stringify(work.phases), String(work.tolerance)], { env });
    return { seconds: result.seconds, bytes: result.bytes, result };
  };
}

/** conda-forge's PyTorch comes without the libraries for GPUs, which take gigabytes. */
export async function setUpTauFactor() {
  const prefix = join(tools, "taufactor");
  const python = join(prefix, "bin", "python");
  const install = async () => {
    await intoConda(prefix, "python=3.12", "pip", "pytorch-cpu", "numpy", "scipy", "matplotlib-base", "tifffile", "psutil", "ipython");
    await run(python, ["-m", "pip", "install", "taufactor"], { quiet: true });
  };
  const present = () => ask(python, "-c", "import taufactor") !== undefined;
  if (!(await obtain(present, install))) throw new Stop("TauFactor is installed by micromamba. Put that on PATH.");
  return (work) => {
    const measurement = measureProcess([python, script("tortuosity.py"), volumeFile(work), String(work.side)]);
    return { ...measurement, solving: measurement.result.seconds };
  };
}

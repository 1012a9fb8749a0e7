// npm run bench [-- ROW… --on native,node,chromium --runs N --shrink N --no-freefem --no-build]
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { buildCommandLine, buildDist } from "../scripts/products.mjs";
import { main, once, Stop } from "../scripts/run.mjs";
import { setUpChromium, setUpRust } from "../scripts/setup.mjs";
import { bestOf, inTurn } from "./measure.mjs";
import { pageTable } from "./page.mjs";
import { setUpFans, setUpFreeFem, setUpPardiso, setUpScikitFem, setUpTauFactor } from "./peers.mjs";
import { PLATFORMS } from "./platforms.mjs";
import { LAYERED, SPEED } from "./rows.mjs";
import { accuracyTable, elasticTable, extremesTable, growthTable, imageTable, kernelTable, paperTable, randomTable, speedTable } from "./tables.mjs";
import { largestVolumeTable, volumeGrowthTable, volumeTable } from "./volume-tables.mjs";
import { VOLUME_GROWTH, VOLUME_LARGEST, VOLUMES } from "./volumes.mjs";

const TABLES = { growth: growthTable, extremes: extremesTable, paper: paperTable, accuracy: accuracyTable, images: imageTable, elastic: elasticTable, random: randomTable, kernel: kernelTable };
const FLAT_NAMES = [...SPEED.map(({ name }) => name), ...Object.keys(TABLES), "page"];
/** These run only when they are named, since their peers are large to install. */
const VOLUME_NAMES = [...VOLUMES, VOLUME_GROWTH, VOLUME_LARGEST].map(({ name }) => name);
const NAMES = [...FLAT_NAMES, ...VOLUME_NAMES];
const VOLUME_PEERS = { FANS: setUpFans, TauFactor: setUpTauFactor };

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      on: { type: "string", default: Object.keys(PLATFORMS).join() },
      runs: { type: "string", default: "3" },
      shrink: { type: "string", default: "1" },
      "no-freefem": { type: "boolean" },
      "no-build": { type: "boolean" },
    },
  });
  const unknown = positionals.find((start) => !NAMES.some((name) => name.startsWith(start)));
  if (unknown) throw new Stop(`No row starts with "${unknown}". There are: ${NAMES.join(", ")}.`);
  const on = values.on.split(",");
  if (!on.every((name) => Object.hasOwn(PLATFORMS, name))) throw new Stop(`--on takes some of ${Object.keys(PLATFORMS).join()}.`);
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Stop("--runs takes a whole number above 0.");
  if (!["1", "2", "4"].includes(values.shrink)) throw new Stop("--shrink takes 1, 2 or 4.");
  const chosen = (name) => (positionals.length ? positionals.some((start) => name.startsWith(start)) : FLAT_NAMES.includes(name));
  return { chosen, on, runs: Number(values.runs), shrink: Number(values.shrink), build: !values["no-build"], withFreeFem: !values["no-freefem"] };
}

/** Several tables read the same measurement, which is made once. */
const measurements = new Map();
function remembered(label, detail, measure) {
  const key = JSON.stringify([label, detail]);
  if (!measurements.has(key)) {
    console.error(`Measuring ${label}`);
    measurements.set(key, measure());
  }
  return measurements.get(key);
}

main(async () => {
  const { chosen, on, runs, shrink, build, withFreeFem } = readArguments();
  const scikitFem = FLAT_NAMES.some(chosen) ? await setUpScikitFem() : undefined;
  // FANS gives each process a slab, so the sides stay even.
  const shrunk = (side) => 2 * Math.floor(side / shrink / 2);
  const volumes = VOLUMES.filter(({ name }) => chosen(name)).map((work) => ({ ...work, side: shrunk(work.side) }));
  const volumePeers = {};
  for (const { peer } of volumes) volumePeers[peer] ??= await VOLUME_PEERS[peer]();
  const freeFem = withFreeFem && (chosen("layered") || chosen("accuracy")) ? await setUpFreeFem() : undefined;
  const pardiso = chosen("graded-essential") ? await setUpPardiso() : undefined;
  if (on.includes("chromium")) await setUpChromium();
  await setUpRust();
  if (build) await Promise.all([on.includes("native") && buildCommandLine(), on.some((name) => name !== "native") && buildDist()]);

  const bench = {
    cores: availableParallelism(),
    platforms: on.map((name) => PLATFORMS[name]),
    solve: (platform, task) =>
      remembered(`${platform.name}: ${task.command} ${task.label ?? JSON.stringify(task.problem.cell)}`, task, () => bestOf(task.command === "paper" ? 1 : runs, () => platform.solve(task))),
    peer: ({ cell, samples }) =>
      remembered(`scikit-fem: ${JSON.stringify(cell)}`, samples, () =>
        bestOf(runs, () => (samples ? scikitFem.solveWarm(cell, samples) : scikitFem.solve(cell))),
      ),
    imagePeer: (image) => remembered("scikit-fem: an image", image, () => bestOf(runs, () => scikitFem.solveImage(image))),
    elasticPeer: (cell) => remembered(`scikit-fem: elastic ${cell.element}`, cell, () => bestOf(runs, () => scikitFem.solveElastic(cell))),
    volumePeer: (work) => remembered(`${work.peer}: ${work.name}`, work, () => bestOf(runs, () => volumePeers[work.peer](work))),
    peak: (platform) => remembered(`${platform.name}: kernel`, null, async () => Math.max(...(await inTurn(runs, platform.peak)))),
    pardiso: pardiso && ((cell) => remembered("MKL PARDISO", cell, () => bestOf(runs, () => pardiso(cell)))),
    freeFem: freeFem && once(() => freeFem.solve(LAYERED)),
  };

  console.log(`${cpus()[0].model}, ${bench.cores} cores; Node ${process.versions.node}; ${scikitFem ? `${scikitFem.name}; ` : ""}best of up to ${runs}.\n`);
  const speedRows = SPEED.filter(({ name }) => chosen(name));
  if (speedRows.length) console.log(`${await speedTable(bench, speedRows)}\n`);
  for (const [name, table] of Object.entries(TABLES)) if (chosen(name)) console.log(`${await table(bench)}\n`);
  if (volumes.length) console.log(`${await volumeTable(bench, volumes)}\n`);
  if (chosen(VOLUME_GROWTH.name)) console.log(`${await volumeGrowthTable(bench, VOLUME_GROWTH.sides.map(shrunk))}\n`);
  if (chosen(VOLUME_LARGEST.name)) console.log(`${await largestVolumeTable(bench, shrunk)}\n`);
  if (chosen("page") && on.includes("chromium")) console.log(`${await pageTable(runs)}\n`);
});

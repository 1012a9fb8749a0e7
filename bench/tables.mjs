// Each table takes the bench: its `platforms`, the peers, and `solve`, `peer` and `peak`, which measure each thing once.
import { ELASTIC, ELASTIC_SPEEDUP } from "./elastic.mjs";
import { IMAGES, imageTask } from "./images.mjs";
import { RANDOM, RANDOM_TARGET } from "./random.mjs";
import { cellTask, GRADED, GROWTH, LAYERED, MEMORY_SHARE, PAPER_CELLS, SOLID, SPECHT, TRIVIAL } from "./rows.mjs";

export const figure = (value) => String(Number(value.toPrecision(3)));
const shown = (format) => (value) => (Number.isFinite(value) ? format(value) : "");
export const time = shown((seconds) => (seconds < 1 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`));
export const memory = shown((bytes) => `${Math.round(bytes / 1e6)} MB`);
export const times = shown((ratio) => `${figure(ratio)}×`);
const percent = shown((share) => `${Math.round(100 * share)}%`);
export const small = shown((value) => value.toExponential(1));
export const verdict = (target, met) => `${target}: ${met ? "met" : "**missed**"}`;

export const kindOf = (platform) => (platform.name === "native" ? "native" : "wasm");

export function markdown(head, rows) {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export async function speedTable(bench, rows) {
  const lines = [];
  for (const { name, task, peer, speedup } of rows) {
    const theirs = await bench.peer(peer);
    const peerSeconds = theirs.seconds * (peer.times ?? 1);
    lines.push([name, "scikit-fem", time(peerSeconds), "1×", "", memory(theirs.bytes), "", "", ""]);
    if (name === "layered" && bench.freeFem) {
      const { seconds, bytes } = await bench.freeFem();
      lines.push([name, "FreeFEM", time(seconds), times(peerSeconds / seconds), "", memory(bytes), percent(bytes / theirs.bytes), "", ""]);
    }
    if (name === "graded-essential" && bench.pardiso) {
      const { seconds, result } = await bench.pardiso(peer.cell);
      // Its time counts only if it has solved the peer's equations.
      const isRight = distance(result.effective, theirs.result.effective) <= 1e-8;
      lines.push([name, "MKL PARDISO, the solve alone", isRight ? time(seconds) : "**wrong**", times(peerSeconds / seconds), "", "", "", "", ""]);
    }
    for (const platform of bench.platforms) {
      const { seconds, bytes, result } = await bench.solve(platform, task);
      const target = speedup?.[kindOf(platform)];
      const share = bytes / theirs.bytes;
      lines.push([
        name,
        platform.name,
        time(seconds),
        times(peerSeconds / seconds),
        target ? verdict(`≥ ${target}×`, peerSeconds / seconds >= target) : "",
        memory(bytes),
        percent(share),
        Number.isFinite(share) ? verdict(`≤ ${percent(MEMORY_SHARE)}`, share <= MEMORY_SHARE) : "",
        result.cycles ?? "",
      ]);
    }
  }
  const head = ["work", "program", "time", "speed-up", "target", "peak memory", "of the peer's", "target", "cycles"];
  return markdown(head, lines);
}

export async function growthTable(bench) {
  const lines = [];
  for (const cell of [LAYERED, GRADED]) {
    for (const platform of bench.platforms) {
      const before = await bench.solve(platform, cellTask(cell));
      const after = await bench.solve(platform, cellTask({ ...cell, squares: 512 }));
      const growth = (key) => {
        const ratio = after[key] / before[key];
        return [times(ratio), Number.isFinite(ratio) ? verdict(`≤ ${GROWTH[key]}×`, ratio <= GROWTH[key]) : ""];
      };
      lines.push([cell.material, platform.name, time(after.seconds), ...growth("seconds"), memory(after.bytes), ...growth("bytes")]);
    }
  }
  return markdown(["512² cell", "program", "time", "over 256²", "target", "peak memory", "over 256²", "target"], lines);
}

/** The smallest cell, the largest, and a solid. */
export async function extremesTable(bench) {
  const lines = [];
  const [peer, scalar] = [await bench.peer({ cell: GRADED }), cellTask(GRADED)];
  for (const platform of bench.platforms) {
    const line = async (name, task, judge) => {
      const { seconds, bytes } = await bench.solve(platform, task);
      lines.push([name, platform.name, time(seconds), memory(bytes), ...judge(seconds)]);
    };
    const most = TRIVIAL.share * peer.seconds;
    const before = (await bench.solve(platform, scalar)).seconds;
    await line("trivial", TRIVIAL.task, (seconds) => ["", platform.name === "Node" ? verdict(`≤ ${time(most)}`, seconds <= most) : ""]);
    await line("graded, 1024²", cellTask({ ...GRADED, squares: 1024 }), (seconds) => [times(seconds / before), ""]);
    await line("solid, 256²", SOLID.task, (seconds) => [times(seconds / before), verdict(`≤ ${SOLID.times}×`, seconds <= SOLID.times * before)]);
  }
  return markdown(["cell", "program", "time", "peak memory", "over the graded 256²", "target"], lines);
}

/** They take minutes, so one platform stands for all of its kind. */
export async function paperTable(bench) {
  const lines = [];
  const peer = await bench.peer({ cell: GRADED });
  for (const platform of bench.platforms.filter((own) => own === bench.platforms.find((first) => kindOf(first) === kindOf(own)))) {
    const each = [];
    for (const table of ["1", "2", "3", "4", "5", "6", "7"]) each.push((await bench.solve(platform, { command: "paper", label: table, problem: table })).seconds);
    const seconds = each.reduce((sum, own) => sum + own);
    const [cells, most] = [seconds / peer.seconds, PAPER_CELLS[kindOf(platform)]];
    lines.push([platform.name, each.map(figure).join(", "), time(seconds), figure(cells), verdict(`≤ ${most}`, cells <= most)]);
  }
  return markdown(["the paper's tables", "seconds for each", "time", "in the peer's cells", "target"], lines);
}

export function distance(got, want) {
  const wanted = want.flat();
  return Math.hypot(...got.flat().map((entry, at) => entry - wanted[at])) / Math.hypot(...wanted);
}

export async function accuracyTable(bench) {
  const meshes = [];
  for (const squares of [128, 256, 512]) meshes.push(await bench.solve(bench.platforms[0], cellTask({ ...LAYERED, squares })));
  const [coarse, middle, fine] = meshes.map(({ result }) => result.effective[0][0]);
  // Aitken's extrapolation, which assumes no rate.
  const exact = fine - (fine - middle) ** 2 / (fine - 2 * middle + coarse);
  const line = (name, { result: { effective } }, ...rest) => [name, effective[0][0].toFixed(7), small(Math.abs(effective[0][0] / exact - 1)), ...rest];

  const lines = [["Specht, extrapolated from 128², 256² and 512²", exact.toFixed(7), "", "", ""]];
  lines.push(line("scikit-fem, Morley", await bench.peer({ cell: LAYERED }), "", ""));
  if (bench.freeFem) lines.push(line("FreeFEM, HCT", await bench.freeFem(), "", ""));
  for (const platform of bench.platforms) {
    const measurement = await bench.solve(platform, cellTask(LAYERED));
    const off = distance(measurement.result.effective, SPECHT.effective);
    lines.push(line(platform.name, measurement, small(off), verdict(`≤ ${small(SPECHT.tolerance)}`, off <= SPECHT.tolerance)));
  }
  return markdown(["layered 256² cell", "A11", "its error", "A_H against an independent Specht solver", "target"], lines);
}

export async function imageTable(bench) {
  const lines = [];
  for (const { side, contrast, targets } of IMAGES) {
    const [name, peer] = [`${side}², contrast ${contrast}`, targets && (await bench.imagePeer({ side, contrast }))];
    if (peer) lines.push([name, "scikit-fem", time(peer.seconds), "1×", memory(peer.bytes), "", "", peer.result.effective[0][0].toFixed(5), "", ""]);
    for (const platform of bench.platforms) {
      const { seconds, bytes, result } = await bench.solve(platform, imageTask({ side, contrast }));
      const { lower, upper } = result.bounds;
      const [gap, speedup] = [distance(upper, lower), peer?.seconds / seconds];
      const met = targets && speedup >= targets.speedup && !(bytes > targets.bytes) && gap <= targets.gap;
      const target = targets ? verdict(`≥ ${targets.speedup}×, ≤ ${memory(targets.bytes)}, ≤ ${percent(targets.gap)}`, met) : "";
      const found = [`${side * result.image.subdivisions}²`, lower[0][0].toFixed(5), upper[0][0].toFixed(5), small(gap)];
      lines.push([name, platform.name, time(seconds), times(speedup), memory(bytes), ...found, target]);
    }
  }
  return markdown(["image", "program", "time", "speed-up", "peak memory", "last grid", "A11 at least", "A11 at most", "gap", "target"], lines);
}

export async function elasticTable(bench) {
  const lines = [];
  for (const { name, peer, task, same } of ELASTIC) {
    const theirs = await bench.elasticPeer(peer);
    lines.push([name, "scikit-fem", time(theirs.seconds), "1×", "", memory(theirs.bytes), "", "", ""]);
    for (const platform of bench.platforms) {
      const { seconds, bytes, result } = await bench.solve(platform, task());
      const speedup = theirs.seconds / seconds;
      const share = bytes / theirs.bytes;
      const speed = [time(seconds), times(speedup), verdict(`≥ ${ELASTIC_SPEEDUP}×`, speedup >= ELASTIC_SPEEDUP)];
      const size = [memory(bytes), percent(share), Number.isFinite(share) ? verdict(`≤ ${percent(MEMORY_SHARE)}`, share <= MEMORY_SHARE) : ""];
      lines.push([name, platform.name, ...speed, ...size, small(distance(same(result), theirs.result.effective))]);
    }
  }
  return markdown(["elastic", "program", "time", "speed-up", "target", "peak memory", "of the peer's", "target", "from the peer's matrix"], lines);
}

export async function randomTable(bench) {
  const lines = [];
  const target = `${percent(RANDOM_TARGET.error)} within ${time(RANDOM_TARGET.seconds)}`;
  for (const { task, exact } of RANDOM) {
    for (const platform of bench.platforms) {
      const { seconds, result } = await bench.solve(platform, task);
      const off = distance(result.effective, [[exact, 0], [0, exact]]);
      const met = Math.max(result.error, off) <= RANDOM_TARGET.error && seconds <= RANDOM_TARGET.seconds;
      lines.push([task.label, platform.name, time(seconds), small(result.error), small(off), verdict(target, met)]);
    }
  }
  return markdown(["limit", "program", "time", "reported error", "true error", "target"], lines);
}

export async function kernelTable(bench) {
  const lines = [];
  for (const platform of bench.platforms) lines.push([platform.name, figure(await bench.peak(platform))]);
  return markdown(["kernel", "GFLOP/s on one core"], lines);
}

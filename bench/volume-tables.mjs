// The tables of volumes. Each takes the bench, as those of tables.mjs do.
import { distance, figure, kindOf, markdown, memory, small, time, times, verdict } from "./tables.mjs";
import { CONTRAST, VOLUME_GROWTH, VOLUME_LARGEST, volumeTask } from "./volumes.mjs";

const MEMORY_HEAD = ["peak memory", "bytes a voxel, above idle", "of those, for one load", "target"];

/** What a program takes before it has any voxels to speak of. */
async function idleBytes(bench, platform) {
  return (await bench.solve(platform, volumeTask({ ...CONTRAST, side: 8, radii: [1, 2] }, platform))).bytes;
}

/** The peak is the whole process's. The voxels are charged with what of it is not `idle`. */
function memoryCells(bytes, idle, { side, loads, mostBytes }) {
  if (!Number.isFinite(bytes)) return MEMORY_HEAD.map(() => "");
  const perVoxel = (bytes - idle) / side ** 3;
  return [memory(bytes), figure(perVoxel), figure(perVoxel / loads), verdict(`≤ ${mostBytes}`, perVoxel / loads <= mostBytes)];
}

export async function volumeTable(bench, works) {
  const lines = [];
  for (const work of works) {
    const title = `${work.name}, ${work.side}³`;
    const theirs = await bench.volumePeer(work);
    lines.push([title, work.peer, time(theirs.seconds), "1×", "", memory(theirs.bytes), "", "", "", ""]);
    if (theirs.solving) lines.push([title, `${work.peer}, after start-up`, time(theirs.solving), times(theirs.seconds / theirs.solving), ...Array(6).fill("")]);
    for (const platform of bench.platforms) {
      const { seconds, bytes, result } = await bench.solve(platform, volumeTask(work, platform));
      const speedup = theirs.seconds / seconds;
      const target = work.speedup[kindOf(platform)];
      const { effective, tortuosity } = theirs.result;
      const apart = effective ? distance(result.effective, effective) : distance([result.tortuosity], [tortuosity]);
      lines.push([title, platform.name, time(seconds), times(speedup), verdict(`≥ ${target}×`, speedup >= target), ...memoryCells(bytes, await idleBytes(bench, platform), work), small(apart)]);
    }
  }
  return markdown(["volume", "program", "time", "speed-up", "target", ...MEMORY_HEAD, "from the peer's answer"], lines);
}

export async function volumeGrowthTable(bench, sides) {
  const lines = [];
  const growth = (ratio) => (Number.isFinite(ratio) ? `${times(ratio)} (${verdict(`≤ ${VOLUME_GROWTH.most}×`, ratio <= VOLUME_GROWTH.most)})` : "");
  for (const platform of bench.platforms) {
    let last = {};
    for (const side of sides) {
      const work = { ...CONTRAST, side };
      const { seconds, bytes } = await bench.solve(platform, volumeTask(work, platform));
      lines.push([`${side}³`, platform.name, time(seconds), growth(seconds / last.seconds), ...memoryCells(bytes, await idleBytes(bench, platform), work), growth(bytes / last.bytes)]);
      last = { seconds, bytes };
    }
  }
  return markdown(["scalar volume", "program", "time", "its growth", ...MEMORY_HEAD, "memory's growth"], lines);
}

/** `shrunk` gives the side that is solved. */
export async function largestVolumeTable(bench, shrunk) {
  const lines = [];
  for (const platform of bench.platforms) {
    for (const whole of VOLUME_LARGEST[kindOf(platform)]) {
      const work = { ...whole, side: shrunk(whole.side) };
      const { seconds, bytes } = await bench.solve(platform, volumeTask(work, platform));
      lines.push([`${work.name}, ${work.side}³`, platform.name, time(seconds), ...memoryCells(bytes, await idleBytes(bench, platform), work)]);
    }
  }
  return markdown(["largest volume", "program", "time", ...MEMORY_HEAD], lines);
}

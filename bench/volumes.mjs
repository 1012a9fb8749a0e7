// The volume rows: seeded volumes of overlapping balls, which FANS or TauFactor solves by the same equations.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { target } from "../scripts/places.mjs";

/**
 * One byte a voxel, x1 running fastest: 1 in balls that cover this `share` of a periodic cube, and 0 outside them.
 * Their `radii` are in voxels, so a larger cube has more of them, as a larger scan has.
 */
export function balls({ side, share, radii: [least, most] }) {
  const voxels = Buffer.alloc(side ** 3);
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const wrapped = (index) => ((index % side) + side) % side;
  for (let covered = 0; covered < share * voxels.length; ) {
    const [column, row, slice] = [random(), random(), random()].map((place) => Math.floor(side * place));
    const radius = least * (most / least) ** random();
    const reach = Math.floor(radius);
    for (let back = -reach; back <= reach; back++) {
      for (let down = -reach; down <= reach; down++) {
        for (let along = -reach; along <= reach; along++) {
          if (back ** 2 + down ** 2 + along ** 2 > radius ** 2) continue;
          const at = (wrapped(slice + back) * side + wrapped(row + down)) * side + wrapped(column + along);
          covered += 1 - voxels[at];
          voxels[at] = 1;
        }
      }
    }
  }
  return voxels;
}

/** Writes the volume as raw samples, and gives the file's path. */
export function volumeFile(work) {
  const file = join(target, `bench-${work.name}-${work.side}.raw`);
  mkdirSync(target, { recursive: true });
  writeFileSync(file, balls(work));
  return file;
}

/** The command line reads a file, as the peers do. The library has none, and takes a `data:` URL. */
export function volumeTask(work, platform) {
  const { name, side, key, phases, tiling, element } = work;
  const volume = platform.name === "native" ? volumeFile(work) : `data:;name=balls.raw;base64,${balls(work).toString("base64")}`;
  const material = { volume, size: [side, side, side], tiling, phases: phases.map((law, value) => ({ value, [key]: law })) };
  return { command: "cell", label: `${name}, ${side}³`, problem: { material, cell: { element } } };
}

/** `mostBytes` is for one voxel under one of the `loads`. */
const SCALAR = { key: "A", loads: 3, mostBytes: 40 };
const ELASTIC = { key: "C", loads: 6, mostBytes: 120 };
/** `speedup` is how many times faster than the peer a row is to be. FANS's `tolerance` is to give its matrix to about 1e-4. */
const AS_FANS = { peer: "FANS", tiling: "repeat", element: "q1", tolerance: 1e-2, speedup: { wasm: 2, native: 5 } };
const AS_TAUFACTOR = { peer: "TauFactor", tiling: "mirror", element: "fv", speedup: { wasm: 4, native: 8 } };

const IRON = { E: 210, nu: 0.3 };
const GRAPHITE = { E: 40, nu: 0.22 };

export const CONTRAST = { name: "volumes-contrast", ...SCALAR, ...AS_FANS, side: 128, share: 0.3, radii: [4, 12], phases: [1, 10] };

const CAST_IRON = { name: "volumes-iron", ...ELASTIC, ...AS_FANS, side: 100, share: 0.12, radii: [3, 9], phases: [IRON, GRAPHITE] };

export const VOLUMES = [
  CAST_IRON,
  CONTRAST,
  { name: "volumes-porous", ...ELASTIC, ...AS_FANS, side: 64, share: 0.5, radii: [4, 10], phases: [IRON, 0], tolerance: 4e-3 },
  { name: "volumes-electrode", ...SCALAR, ...AS_TAUFACTOR, side: 128, share: 0.55, radii: [4, 14], phases: [1, 0] },
];

/** Each has eight times the voxels of the last. Time and memory may grow by a little more, for the Fourier transforms' logarithm. */
export const VOLUME_GROWTH = { name: "volumes-growth", sides: [64, 128, 256], most: 10 };

/** What the command, and what a tab, is to have the memory for. */
export const VOLUME_LARGEST = {
  name: "volumes-largest",
  native: [{ ...CONTRAST, side: 512 }],
  wasm: [{ ...CONTRAST, side: 256 }, { ...CAST_IRON, side: 160 }],
};

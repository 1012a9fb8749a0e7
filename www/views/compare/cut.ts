import type { Chart, Series } from "../../solver/chart.ts";
import type { Description } from "../../solver/description.ts";
import type { CompareResult } from "../../solver/results.ts";
import { extent } from "../field/raster.ts";

type Cut = CompareResult["cut"];

const CURVES = [
  { name: "direct", style: "line" },
  { name: "macro", style: "dashed" },
  { name: "reconstructed", style: "line" },
] as const;

/** Of a displacement, the component that reaches further along the line. */
function componentOf({ distance, macro }: Cut): { stride: number; offset: number; label: string } {
  if (macro.length === distance.length) return { stride: 1, offset: 0, label: "u" };
  const [first, second] = [0, 1].map((offset) => Math.max(...extent(macro, offset, 2).map(Math.abs)));
  return first > second ? { stride: 2, offset: 0, label: "u₁" } : { stride: 2, offset: 1, label: "u₂" };
}

function chartOf(cut: Cut, count: number): Chart {
  const { stride, offset, label } = componentOf(cut);
  const distances = Array.from(cut.distance.subarray(0, count));
  const series = CURVES.map(({ name, style }): Series => ({ label: name, style, points: distances.map((distance, index) => [distance, cut[name][stride * index + offset]]) }));
  return { x: { label: "distance along the line", log: false }, y: { label, log: false }, series };
}

export function wholeCut(cut: Cut): Chart {
  return chartOf(cut, cut.distance.length);
}

/** A few times the layer's width, which goes with ι; with no layer, one period. */
export function edgeOfCut(cut: Cut, { epsilon, iota }: Description): Chart {
  const reach = iota > 0 ? Math.max(4 * iota, epsilon / 4) : epsilon;
  const count = cut.distance.filter((distance) => distance <= reach).length;
  return chartOf(cut, Math.min(Math.max(count, 8), cut.distance.length >> 2));
}

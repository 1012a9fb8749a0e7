import type { Series } from "../../solver/chart.ts";

/** About as many as a chart has pixels across. */
const COLUMNS = 800;

/** The curve up to `end`. Of the points in one column, the least and the greatest are kept, so that no oscillation is aliased away. */
export function curve(x: Float64Array, y: Float64Array, end = x[x.length - 1]): Series["points"] {
  const points: Series["points"] = [[x[0], y[0]]];
  for (let at = 1; at < x.length && x[at] <= end; ) {
    const edge = Math.min(end, x[at] + (end - x[0]) / COLUMNS);
    let [least, most] = [at, at];
    for (; at < x.length && x[at] <= edge; at++) {
      if (y[at] < y[least]) least = at;
      if (y[at] >= y[most]) most = at;
    }
    for (const kept of new Set([Math.min(least, most), Math.max(least, most), at - 1])) points.push([x[kept], y[kept]]);
  }
  return points;
}

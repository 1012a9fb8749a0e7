import type { Chart, Series } from "../../solver/chart.ts";
import type { StudyResult } from "../../solver/results.ts";
import { short } from "../parts/numbers.ts";
import { axisName, labelOf } from "./lines.ts";

export const MEASURES: Record<StudyResult["measure"], string> = {
  effective: "relative error of the effective matrix",
  h1: "relative H¹ error of the solution",
  l2: "relative L² error of the solution",
  energy: "energy error of the cell solution",
  spread: "relative standard deviation over the samples",
  direct: "relative L² error against the direct solution",
  reconstruction: "relative H¹ error of the reconstruction",
  classical: "H¹ distance from the cell solution at ι = 0",
};

/** Choices have no numbers, and stand at 1, 2, 3, … */
function pointsOf({ columns, values }: StudyResult, row: number): Series["points"] {
  return values[row].map((error, column) => [columns.numbers[column] ?? column + 1, error]);
}

/** A line of the theorem's slope, a little below the row's last point. */
function guide(points: Series["points"], slope: number): Series["points"] {
  const [x0, y0] = points.findLast(([, error]) => error) ?? [];
  return x0 && y0 ? points.map(([x]) => [x, 0.8 * y0 * (x / x0) ** slope]) : [];
}

export function chartOf(study: StudyResult, pinned?: StudyResult): Chart {
  const { rows, columns, slopes, proven, measure } = study;
  const isLog = columns.key !== "" && columns.numbers.every((number) => number !== null && number > 0);
  const series = study.values.flatMap((_, row): Series[] => {
    const [points, slope] = [pointsOf(study, row), slopes[row]];
    const hasGuide = isLog && slope !== null;
    const label = labelOf(rows, row) + (hasGuide ? ` (dashed: rate ${short(proven[row] ?? slope, 3)})` : "");
    const measured: Series = { label, points, style: "both", color: row };
    return hasGuide ? [measured, { label: "", points: guide(points, slope), style: "dashed", color: row }] : [measured];
  });
  if (pinned?.columns.key === columns.key && pinned.measure === measure) {
    const points = pinned.values.flatMap((_, row) => pointsOf(pinned, row));
    series.push({ label: "pinned", points, style: "marks", color: study.values.length });
  }
  const hasNumbers = columns.key !== "" && columns.numbers[0] !== null;
  return { x: { label: hasNumbers ? axisName(columns) : "column", log: isLog }, y: { label: MEASURES[measure], log: true }, series };
}

export interface ChartAxis {
  label: string;
  log: boolean;
}

export interface Series {
  /** An empty label keeps the series out of the legend. */
  label: string;
  /** A point that the axes cannot show, such as NaN or zero on a log axis, leaves a gap. */
  points: [x: number, y: number | null][];
  style: "line" | "marks" | "both" | "dashed";
  /** An index into the palette; by default the series' own index. */
  color?: number;
}

export interface Chart {
  x: ChartAxis;
  y: ChartAxis;
  series: Series[];
}

export interface ChartStyle {
  /** In CSS pixels. */
  width: number;
  height: number;
  /** Device pixels to a CSS pixel. */
  scale: number;
  dark: boolean;
}

/** What a sweep's chart draws. The core chooses what is left out. */
export interface SweepChoices {
  /** The name of one of the result's `quantities`. */
  quantity?: string;
  /** Against the volume fraction of two phases, and not against what varies. */
  againstShare?: boolean;
  log?: boolean;
}

/** A sweep's chart, with the choices that it was drawn by, be they given or not. */
export interface SweepChart {
  chart: Chart;
  quantity: string;
  againstShare: boolean;
}

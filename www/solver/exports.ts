/** By extension. */
export const EXPORT_FORMATS = {
  tex: { name: "LaTeX", type: "application/x-tex" },
  py: { name: "NumPy", type: "text/x-python" },
  m: { name: "MATLAB", type: "text/plain" },
  csv: { name: "CSV", type: "text/csv" },
  svg: { name: "SVG", type: "image/svg+xml" },
  vtu: { name: "VTU", type: "application/xml" },
  inp: { name: "Abaqus card", type: "text/plain" },
};

export type ExportFormat = keyof typeof EXPORT_FORMATS;

/** A result as the command line prints it. Its fields are long, and only one format reads them. */
export function resultText(result: object, format: ExportFormat): string {
  const needed = format === "vtu" ? result : { ...result, fields: undefined };
  return JSON.stringify(needed, (_, value: unknown) => (value instanceof Float64Array || value instanceof Uint32Array ? Array.from(value) : value));
}

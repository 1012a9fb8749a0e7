/** By extension. */
export const EXPORT_FORMATS = {
  tex: { name: "LaTeX", type: "application/x-tex" },
  py: { name: "NumPy", type: "text/x-python" },
  m: { name: "MATLAB", type: "text/plain" },
  csv: { name: "CSV", type: "text/csv" },
  svg: { name: "SVG", type: "image/svg+xml" },
  vtu: { name: "VTU", type: "application/xml" },
  vti: { name: "VTI", type: "application/xml" },
  inp: { name: "Abaqus card", type: "text/plain" },
};

export type ExportFormat = keyof typeof EXPORT_FORMATS;

/** A result as the command line prints it. Its fields are long, and only VTK's formats read them. */
export function resultText(result: object, format: ExportFormat): string {
  const { volume } = result as { volume?: object };
  const needed = format === "vtu" || format === "vti" ? result : { ...result, fields: undefined, volume: volume && { ...volume, voxels: undefined } };
  return JSON.stringify(needed, (_, value: unknown) => (ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value));
}

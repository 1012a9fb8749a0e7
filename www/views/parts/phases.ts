/** What the problem calls the phase at this path, or else what the form does. */
export function phaseName(path: string, name?: string | null): string {
  if (name) return name;
  const [, kind, index] = path.match(/(phase|shape)s\[(\d+)\]/) ?? [];
  if (kind) return `${kind === "phase" ? "Phase" : "Shape"} ${Number(index) + 1}`;
  return path.includes("packing") ? "The packing" : path.includes("background") ? "The background" : "The material";
}

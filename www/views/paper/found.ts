// The entries that this tab has recomputed. They outlast a reload, but stay out of links, which anybody can write.

import type { PaperResult } from "../../solver/results.ts";

/** As `cell.mesh`. */
export type Meshes = "grid" | "unstructured";

const keyOf = (table: number, mesh: Meshes): string => `twoscale paper table ${table}${mesh === "grid" ? "" : `, ${mesh}`}`;

/** By entry, with null for one that is still to be computed. */
export function foundIn(table: number, mesh: Meshes): (number | null)[] {
  try {
    const stored: unknown = JSON.parse(sessionStorage.getItem(keyOf(table, mesh)) ?? "[]");
    return Array.isArray(stored) ? stored.map((value) => (typeof value === "number" ? value : null)) : [];
  } catch {
    return [];
  }
}

export function keepFound({ table, entries }: PaperResult, mesh: Meshes): void {
  try {
    sessionStorage.setItem(keyOf(table, mesh), JSON.stringify(entries.map(({ computed }) => computed)));
  } catch {
    // Where the browser allows no storage, the entries last until a reload.
  }
}

// The entries that this tab has recomputed. They outlast a reload, but stay out of links, which anybody can write.

import type { PaperResult } from "../../solver/results.ts";

const keyOf = (table: number): string => `twoscale paper table ${table}`;

/** By entry, with null for one that is still to be computed. */
export function foundIn(table: number): (number | null)[] {
  try {
    const stored: unknown = JSON.parse(sessionStorage.getItem(keyOf(table)) ?? "[]");
    return Array.isArray(stored) ? stored.map((value) => (typeof value === "number" ? value : null)) : [];
  } catch {
    return [];
  }
}

export function keepFound({ table, entries }: PaperResult): void {
  try {
    sessionStorage.setItem(keyOf(table), JSON.stringify(entries.map(({ computed }) => computed)));
  } catch {
    // Where the browser allows no storage, the entries last until a reload.
  }
}

import { solve } from "../../solver/client.ts";
import type { Options, PaperResult, Result } from "../../solver/results.ts";
import { h } from "../parts/dom.ts";
import { paragraph } from "../parts/math.ts";
import type { View } from "../view.ts";
import { foundIn, keepFound, type Meshes } from "./found.ts";
import styles from "./paper.css?inline";
import { paperTable } from "./table.ts";

const SUBJECTS = [
  "the cell’s size",
  "the period, essential cell",
  "the period, natural cell",
  "the period, free cell",
  "the period, periodic cell",
  "the cell’s mesh",
  "the macro mesh",
];

export interface PaperTables extends Result {
  tables: PaperResult[];
}

/** Asks for a table to go on from the entries that it has. */
function requestFor(table: number, mesh: Meshes, known?: PaperResult): object {
  return { table, mesh, computed: known?.entries.map(({ computed }) => computed) ?? foundIn(table, mesh) };
}

/** The published values and those found earlier come before any entry is solved, so a table can be started and dropped at once. */
function withoutSolving(number: number, mesh: Meshes, signal: AbortSignal): Promise<PaperResult> {
  const enough = new AbortController();
  return new Promise((resolve, reject) => {
    const onProgress: Options<PaperResult>["onProgress"] = ({ partial }) => {
      if (!partial) return;
      resolve(partial);
      enough.abort();
    };
    solve("paper", requestFor(number, mesh), { signal: AbortSignal.any([signal, enough.signal]), onProgress }).then(resolve, reject);
  });
}

export const paperView: View<PaperTables> = {
  name: "paper",
  title: "The paper",
  inputs: [],
  standsAlone: true,
  styles,

  introduce: () => [
    paragraph(
      "The seven tables of Liao and Ming, recomputed in this browser at their own sizes. Their meshes were unstructured and are not published. " +
        "These are uniform grids, or unstructured meshes of our own, so the rates should agree but not every digit. The remarks under a table say where and why the two differ.",
    ),
  ],

  seconds: () => Infinity,

  mount({ signal, wanted, open, offerAgain, redrawn }) {
    const options = SUBJECTS.map((subject, index) => h("option", { value: index + 1 }, `Table ${index + 1}: ${subject}`));
    const choice = h("select", { "aria-label": "Table", "data-choice": "table" }, ...options, h("option", { value: "all" }, "All seven tables"));
    const meshOptions = [h("option", { value: "grid" }, "on uniform grids"), h("option", { value: "unstructured" }, "on unstructured meshes")];
    const meshes = h("select", { "aria-label": "Meshes", "data-choice": "mesh" }, ...meshOptions);
    const chosenMesh = () => meshes.value as Meshes;
    const list = h("div");
    const chosen = () => (choice.value === "all" ? SUBJECTS.map((_, index) => index + 1) : [Number(choice.value)]);
    /** Each table as far as it is known. A stopped run goes on from there. */
    const knownOn: Record<Meshes, Map<number, PaperResult>> = { grid: new Map(), unstructured: new Map() };
    const drawn = new WeakMap<PaperResult, HTMLElement>();
    const gathered = (): PaperTables => {
      const tables = chosen().flatMap((number) => knownOn[chosenMesh()].get(number) ?? []);
      return { tables, warnings: [...new Set(tables.flatMap(({ warnings }) => warnings))] };
    };
    const draw = ({ tables }: PaperTables) => {
      redrawn();
      const elements = tables.map((table) => drawn.get(table) ?? drawn.set(table, paperTable(table, open)).get(table) ?? "");
      list.replaceChildren(...elements);
    };

    const drawPublished = async () => {
      const mesh = chosenMesh();
      const known = knownOn[mesh];
      for (const number of chosen().filter((number) => !known.has(number))) {
        const table = await withoutSolving(number, mesh, signal);
        if (!known.has(number)) known.set(number, table);
      }
      draw(gathered());
    };
    // If the solver cannot start, "Solve" will say so.
    const showPublished = () => void wanted.then(drawPublished).catch(() => list.replaceChildren());
    for (const select of [choice, meshes]) {
      select.addEventListener("change", () => {
        offerAgain();
        showPublished();
      });
    }
    showPublished();

    return {
      panels: { tables: h("div", { class: "panel wide paper" }, choice, " ", meshes, list) },
      async solve(_, { signal, onProgress }) {
        const mesh = chosenMesh();
        const known = knownOn[mesh];
        const waiting = chosen().filter((number) => !known.get(number)?.entries.every(({ computed }) => computed !== null));
        for (const [index, number] of waiting.entries()) {
          const report: Options<PaperResult>["onProgress"] = ({ fraction, partial }) => {
            if (partial) {
              known.set(number, partial);
              keepFound(partial, mesh);
            }
            onProgress?.({ fraction: (index + fraction) / waiting.length, partial: partial && gathered() });
          };
          const table = await solve("paper", requestFor(number, mesh, known.get(number)), { signal, onProgress: report });
          report({ fraction: 1, partial: table });
        }
        return gathered();
      },
      show: () => draw(gathered()),
      exportable() {
        const begun = gathered().tables.filter(({ entries }) => entries.some(({ computed }) => computed !== null));
        return begun.map((result) => ({ label: `table ${result.table}`, command: "paper", result }));
      },
    };
  },
};

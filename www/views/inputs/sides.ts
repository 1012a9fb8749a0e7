import { loadCore } from "../../solver/core.ts";
import { bytesOf } from "../../state/data-url.ts";
import { isObject, same, valueAt, type JsonObject, type Problem } from "../../state/problem.ts";
import { groupNames } from "../../solver/mesh.ts";
import { h } from "../parts/dom.ts";
import type { Input } from "./table.ts";
import { fill, setOptions, textField, toFormula, type Emit, type Widget } from "./widget.ts";

const UNSET = "–";
/** More lines would bury the rest of the form. Further sides show once the file names them. */
const MOST_SIDES = 24;

/** A mesh file's groups of edges, on its boundary and inside it. */
interface Groups {
  sides: string[];
  curves: string[];
}

const NO_GROUPS: Groups = { sides: [], curves: [] };

async function groupsOf(mesh: string): Promise<Groups> {
  const bytes = bytesOf(mesh);
  if (!bytes) return NO_GROUPS;
  const { sides, curves } = (await loadCore()).inspectMesh(bytes, "macro.domain.mesh");
  const names = groupNames([...sides, ...curves]).map(String);
  return { sides: names.slice(0, sides.length), curves: names.slice(sides.length) };
}

/** A polygon's sides go by number. Any other domain has the four sides of its box, after those of its file. */
function sidesOf(problem: Problem, { sides, curves }: Groups): string[] {
  const corners = valueAt(problem, "macro.domain.polygon");
  if (Array.isArray(corners)) return corners.slice(0, MOST_SIDES).map((_, edge) => String(edge + 1));
  return [...[...sides, ...curves].slice(0, MOST_SIDES), "left", "right", "bottom", "top"];
}

interface Line {
  label: HTMLElement;
  kind: HTMLSelectElement;
  formula: HTMLTextAreaElement;
}

/** A line for each side of the domain: a value, a flux, or neither. */
export function sides(_: Input, emit: Emit): Widget {
  const element = h("div", { class: "sides" });
  const lines = new Map<string, Line>();
  let conditions: JsonObject = {};
  let problem: Problem = {};
  let groups = NO_GROUPS;
  let ownSides: string[] | undefined;

  const createLine = (side: string): Line => {
    const changed = (empty: string | number) => {
      const edited = { ...conditions, [side]: { [kind.value]: toFormula(formula.value) ?? empty } };
      if (kind.value === UNSET) delete edited[side];
      emit(Object.keys(edited).length > 0 ? edited : undefined);
    };
    const kind = h("select", { "aria-label": `Side ${side}: condition` });
    kind.addEventListener("change", () => changed(0));
    const formula = textField(`Side ${side}: formula`, "", () => changed(""));
    return { label: h("span", {}, side), kind, formula };
  };

  const draw = () => {
    // A line that only the file named does not vanish under the hand that unsets it.
    const isInUse = [...lines.values()].some(({ kind }) => kind.matches(":focus"));
    const named = [...(isInUse ? lines.keys() : []), ...(ownSides ?? sidesOf(problem, groups)), ...Object.keys(conditions)].filter((side) => side !== "rest");
    const names = new Set([...named, "rest"]);
    if (!same([...names], [...lines.keys()])) {
      lines.clear();
      for (const side of names) lines.set(side, createLine(side));
      element.replaceChildren(...[...lines.values()].flatMap(({ label, kind, formula }) => [label, kind, formula]));
    }
    for (const [side, { kind, formula }] of lines) {
      const condition = Object.hasOwn(conditions, side) && conditions[side];
      const [name, given] = (isObject(condition) && Object.entries(condition)[0]) || [UNSET, undefined];
      setOptions(kind, [UNSET, "value", "flux"], name);
      formula.disabled = name === UNSET;
      formula.placeholder = name !== UNSET ? "" : side === "rest" ? "u = 0" : groups.curves.includes(side) ? "inside, free" : "as the rest";
      fill(formula, given);
    }
  };

  const meshOf = (any: Problem) => valueAt(any, "macro.domain.mesh");
  const readGroups = async (mesh: string) => {
    // The solve refuses a damaged file too, and says why.
    const found = await groupsOf(mesh).catch(() => NO_GROUPS);
    if (mesh !== meshOf(problem)) return;
    groups = found;
    draw();
  };

  return {
    element,
    show(value, surroundings) {
      const mesh = meshOf(surroundings.problem);
      const isNewMesh = mesh !== meshOf(problem);
      conditions = isObject(value) ? value : {};
      problem = surroundings.problem;
      ownSides = surroundings.sides;
      if (isNewMesh) groups = NO_GROUPS;
      if (isNewMesh && typeof mesh === "string") void readGroups(mesh);
      draw();
    },
    fieldAt([side, key]) {
      const line = lines.get(side) ?? [...lines.values()][0];
      return key ? line.formula : line.kind;
    },
  };
}

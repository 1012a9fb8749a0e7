import { loadCore } from "../../solver/core.ts";
import { bytesOf } from "../../solver/data-url.ts";
import { physicsOf, type Physics } from "../../state/laws.ts";
import { isObject, same, valueAt, type JsonObject, type Problem } from "../../state/problem.ts";
import { groupNames } from "../../solver/mesh.ts";
import { h, update } from "../parts/dom.ts";
import { fromCondition, SIDE_KINDS, toCondition } from "./side-kinds.ts";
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
  /** One in conduction, and two in elasticity. */
  formulas: HTMLTextAreaElement[];
  fields: HTMLElement;
}

/** A line for each side of the domain: its kind of condition, if it has one, and the formulas of that. */
export function sides(_: Input, emit: Emit): Widget {
  const element = h("div", { class: "sides" });
  const lines = new Map<string, Line>();
  let conditions: JsonObject = {};
  let problem: Problem = {};
  let physics: Physics = "scalar";
  let groups = NO_GROUPS;
  let ownSides: string[] | undefined;

  const createLine = (side: string): Line => {
    const changed = (empty: string | number) => {
      const chosen = SIDE_KINDS[physics][kind.value];
      const edited = { ...conditions };
      if (chosen) edited[side] = toCondition(chosen, formulas.map((field) => toFormula(field.value) ?? empty));
      else if (kind.value === UNSET) delete edited[side];
      emit(Object.keys(edited).length > 0 ? edited : undefined);
    };
    const kind = h("select", { "aria-label": `Side ${side}: condition` });
    kind.addEventListener("change", () => changed(0));
    // A component of a load is often zero, and may be left empty for that.
    const formulas = physics === "scalar" ? [textField("", "", () => changed(""))] : [0, 1].map(() => textField("", "", () => changed(0)));
    return { label: h("span", {}, side), kind, formulas, fields: h("div", { class: "point" }, ...formulas) };
  };

  /** What holds on a side that has no condition of its own. */
  const fallbackOf = (side: string): string => {
    if (side !== "rest") return groups.curves.includes(side) ? "inside, free" : "as the rest";
    if (physics === "scalar") return "u = 0";
    if (valueAt(problem, "macro.solution") !== undefined) return "as the solution";
    return Object.keys(conditions).length > 0 ? "free" : "clamped";
  };

  const drawLine = (side: string, { kind, formulas }: Line) => {
    const kinds = SIDE_KINDS[physics];
    const given = Object.hasOwn(conditions, side) ? fromCondition(conditions[side], physics, kind.value) : undefined;
    const chosen = given?.kind ?? UNSET;
    // A condition of the other physics is shown as it is, beside its refusal.
    const names = Object.hasOwn(kinds, chosen) ? kinds[chosen].fields : [];
    setOptions(kind, [...new Set([UNSET, ...Object.keys(kinds), chosen])], chosen);
    formulas.forEach((field, index) => {
      const name = names[index];
      const placeholder = !given ? fallbackOf(side) : name && physics === "elasticity" ? `${name} = 0` : "";
      update(field, { disabled: !name, hidden: !name && (index > 0 || Boolean(given)), placeholder, ariaLabel: `Side ${side}: ${name ?? "formula"}` });
      const formula = name ? given?.formulas[index] : undefined;
      if (physics === "scalar" || formula !== 0 || field.value !== "") fill(field, formula);
    });
  };

  const draw = () => {
    // A line that only the file named does not vanish under the hand that unsets it.
    const isInUse = [...lines.values()].some(({ kind }) => kind.matches(":focus"));
    const named = [...(isInUse ? lines.keys() : []), ...(ownSides ?? sidesOf(problem, groups)), ...Object.keys(conditions)].filter((side) => side !== "rest");
    const names = new Set([...named, "rest"]);
    if (!same([...names], [...lines.keys()]) || element.classList.contains("elastic") !== (physics === "elasticity")) {
      element.classList.toggle("elastic", physics === "elasticity");
      lines.clear();
      for (const side of names) lines.set(side, createLine(side));
      element.replaceChildren(...[...lines.values()].flatMap(({ label, kind, fields }) => [label, kind, fields]));
    }
    for (const [side, line] of lines) drawLine(side, line);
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
      physics = physicsOf(problem);
      ownSides = surroundings.sides;
      if (isNewMesh) groups = NO_GROUPS;
      if (isNewMesh && typeof mesh === "string") void readGroups(mesh);
      draw();
    },
    fieldAt([side, key, component]) {
      const line = lines.get(side) ?? [...lines.values()][0];
      const field = line.formulas[Number(component)] ?? line.formulas[0];
      return key && !field.hidden ? field : line.kind;
    },
  };
}

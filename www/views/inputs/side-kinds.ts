// The conditions that a side of the domain can have, in each physics.

import { isZero, type Physics } from "../../state/laws.ts";
import { isObject, type Json, type JsonObject } from "../../state/problem.ts";

export interface SideKind {
  /** As the problem file has it. */
  key: string;
  /** What its fields are called. With none, it stands for a pair of zeros. */
  fields: string[];
}

/** By the words that the form offers. */
export const SIDE_KINDS: Record<Physics, Record<string, SideKind>> = {
  scalar: {
    value: { key: "value", fields: ["formula"] },
    flux: { key: "flux", fields: ["formula"] },
  },
  elasticity: {
    clamped: { key: "displacement", fields: [] },
    displacement: { key: "displacement", fields: ["u1", "u2"] },
    traction: { key: "traction", fields: ["t1", "t2"] },
    "roller, u1": { key: "u1", fields: ["u1"] },
    "roller, u2": { key: "u2", fields: ["u2"] },
    free: { key: "traction", fields: [] },
  },
};

export function toCondition({ key, fields }: SideKind, formulas: Json[]): JsonObject {
  return { [key]: fields.length === 0 ? [0, 0] : fields.length === 1 ? formulas[0] : formulas.slice(0, 2) };
}

/** A condition's kind and formulas. Zeros that are typed into the `present` kind do not make it another. */
export function fromCondition(condition: Json | undefined, physics: Physics, present: string): { kind: string; formulas: Json[] } | undefined {
  if (!isObject(condition) || Object.keys(condition).length === 0) return undefined;
  const [key, given] = "u1" in condition && "u2" in condition ? ["displacement", [condition.u1, condition.u2]] : Object.entries(condition)[0];
  const fitting = Object.entries(SIDE_KINDS[physics]).filter(([, kind]) => kind.key === key && (kind.fields.length > 0 || isZero(given)));
  const [kind] = fitting.find(([name]) => name === present) ?? fitting.find(([, { fields }]) => fields.length === 0) ?? fitting[0] ?? [key];
  return { kind, formulas: Array.isArray(given) ? given : [given] };
}

// The shapes of a material in three dimensions. They are edited by their numbers.

import type { JsonObject } from "../../state/problem.ts";
import type { Input } from "../../views/inputs/table.ts";

export interface SolidKind {
  /** The inputs that give its place and size. */
  inputs: Input[];
  /** A new one's. */
  start: JsonObject;
}

const triple = (key: string, name: string, help = ""): Input => ({ key, name, kind: "vector", defaults: [0, 0, 0], help });

const CENTER: Input = { ...triple("center", "Centre of the shape", "Lengths are in periods."), fallback: "0" };
const RADIUS: Input = { key: "radius", name: "Radius", kind: "formula", help: "" };
const LENGTH: Input = { key: "length", name: "Length", kind: "formula", fallback: "endless", help: "" };
const AXIS: Input = { key: "axis", name: "Axis", kind: "choice", fallback: "3", choices: [1, 2, 3, [1, 1, 0], [1, 1, 1]], help: "The problem file takes any vector." };
const TURN: Input = { key: "angle", name: "Angle, in degrees", kind: "formula", fallback: "0", help: "About $x_3$." };
const WHERE: Input = { key: "where", name: "Where", kind: "text", help: "A condition in y1, y2 and y3." };

export const SOLIDS: Record<string, SolidKind> = {
  sphere: { inputs: [CENTER, RADIUS], start: { radius: 0.25 } },
  box: { inputs: [CENTER, triple("size", "Sides"), TURN], start: { size: [0.4, 0.25, 0.25] } },
  cylinder: { inputs: [CENTER, RADIUS, AXIS, LENGTH], start: { radius: 0.15 } },
  region: { inputs: [WHERE], start: { where: "abs(y3) < 0.1" } },
};

export function solidOf({ shape }: JsonObject): SolidKind | undefined {
  const name = String(shape).trim().toLowerCase();
  return Object.hasOwn(SOLIDS, name) ? SOLIDS[name] : undefined;
}

// Writes the Python types of the commands' results from their JSON Schema. The package reads from them what is an array.
import { nameOf, referent } from "./answer-types.mjs";

/** The schema's formats of flat arrays. */
const ARRAYS = { Float64Array: "Floats", Float32Array: "Singles", Uint32Array: "Indices", Uint8Array: "Bytes" };
const SCALARS = { number: "float", integer: "int", string: "str", boolean: "bool", null: "None", any: "Any" };
/** Python's keywords that are keys of a result. A class cannot declare them. */
const KEYWORDS = ["from", "lambda", "in"];

const PREAMBLE = `"""The results of the commands. \`npm run schema\` writes this file from the core's types."""

# ruff: noqa: E501

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]
Indices: TypeAlias = NDArray[np.uint32]
Bytes: TypeAlias = NDArray[np.uint8]
`;

/** What the package gives otherwise than the core describes it. */
const OWN_DESCRIPTIONS = {
  VoxelFields: "Values at the middles of voxels, indexed as a volume's array is: by slice, row from the top, and column.",
  vertices: "A row for each vertex, with its x₁ and x₂ in the problem's unit of length.",
  triangles: "A row for each triangle, with the numbers of its vertices.",
};

const docstring = (text, indent) => (text ? `${indent}"""${text.replace(/\s+/g, " ").replace(/["\\]/g, "\\$&")}"""\n` : "");

/** The types of which a value has one. */
function options(schema) {
  if (schema.$ref) return [referent(schema) === "Tensor" ? "Floats" : nameOf(referent(schema))];
  if (schema.anyOf ?? schema.oneOf) return (schema.anyOf ?? schema.oneOf).flatMap(options);
  if (schema.const ?? schema.enum) return (schema.enum ?? [schema.const]).map((value) => `Literal[${JSON.stringify(value)}]`);
  return [schema.type ?? "any"].flat().map((type) => {
    if (type === "array") return arrayOf(schema);
    return type === "object" ? `dict[str, ${options(schema.additionalProperties).join(" | ")}]` : SCALARS[type];
  });
}

/** A list of matrices is one array, unless some may be missing. */
function arrayOf({ format, items }) {
  if (format) return ARRAYS[format];
  return items.$ref && referent(items) === "Tensor" ? "Floats" : `list[${options(items).join(" | ")}]`;
}

function declaration(name, schema) {
  const description = OWN_DESCRIPTIONS[name] ?? schema.description;
  if (!schema.properties) return `${nameOf(name)}: TypeAlias = ${options(schema).join(" | ")}\n${docstring(description, "")}`;
  const members = Object.entries(schema.properties).map(([key, own]) => {
    // A key that may be left out is never None.
    const present = options(own).filter((option) => option !== "None");
    return { key, type: schema.required?.includes(key) ? options(own).join(" | ") : `NotRequired[${present.join(" | ")}]`, own };
  });
  if (members.some(({ key }) => KEYWORDS.includes(key))) {
    const entries = members.map(({ key, type }) => `"${key}": ${type}`);
    return `${nameOf(name)} = TypedDict("${nameOf(name)}", {${entries.join(", ")}})\n${docstring(description, "")}`;
  }
  const lines = members.map(({ key, type, own }) => `    ${key}: ${type}\n${docstring(OWN_DESCRIPTIONS[key] ?? own.description, "    ")}`);
  return `class ${nameOf(name)}(TypedDict):\n${docstring(description, "    ")}${lines.join("")}`;
}

export function pythonTypes({ $defs: definitions }) {
  // Python needs each type before those that name it.
  const withNeeds = (name) => [...[...JSON.stringify(definitions[name]).matchAll(/#\/\$defs\/(\w+)/g)].flatMap(([, other]) => withNeeds(other)), name];
  const names = [...new Set(Object.keys(definitions).flatMap(withNeeds))].filter((name) => name !== "Tensor");
  return [PREAMBLE, ...names.map((name) => declaration(name, definitions[name]))].join("\n\n");
}

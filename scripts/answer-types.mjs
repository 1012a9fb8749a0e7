// Writes the TypeScript types of the commands' results from their JSON Schema, which the core derives from its own.

/** The library's names, where they are not the core's with Result in the place of Answer. */
const NAMES = { Budget: "BudgetResult", LineSolution: "LineResult", ExplainedLine: "ExplainedLineResult", Entry: "PaperEntry", Block: "PaperBlock", Kind: "Physics" };

/** The core's types that depend on the physics become type parameters, whose defaults are those of the scalar problem in the plane. */
const PARAMETERS = {
  Tensor: { name: "M", declaration: "M extends Tensor = Matrix" },
  Value: { name: "U", declaration: "U extends number | Vector = number" },
};

const PREAMBLE = `// \`npm run schema\` writes this file from the core's types. Flat arrays are typed arrays, and a number that is missing is null.
// \`M\` is the type of a matrix, and \`U\` that of the solution at a point.

/** By rows. */
export type Matrix = [[number, number], [number, number]];
/** A square matrix of any size, by rows. A stiffness is in Voigt's order, 11, 22, 12 or 11, 22, 33, 23, 13, 12, with engineering shear strains. */
export type Tensor = number[][];
/** A displacement or a force. */
export type Vector = [number, number];
`;

export const nameOf = (name) => NAMES[name] ?? name.replace(/Answer$/, "Result");
export const referent = (schema) => schema.$ref.split("/").at(-1);
const comment = (text, indent) => (text ? `${indent}/** ${text.replace(/\s+/g, " ")} */\n` : "");

export function answerTypes({ $defs: definitions }) {
  /** Those that a definition has, itself or through others. */
  function parametersOf(name) {
    if (Object.hasOwn(PARAMETERS, name)) return [PARAMETERS[name]];
    const referred = [...JSON.stringify(definitions[name]).matchAll(/#\/\$defs\/(\w+)/g)];
    return [...new Set(referred.flatMap(([, other]) => parametersOf(other)))];
  }

  function withParameters(name, part) {
    const parameters = parametersOf(name).map((parameter) => parameter[part]);
    return parameters.length ? `${nameOf(name)}<${parameters.join(", ")}>` : nameOf(name);
  }

  /** The types of which a value has one. */
  function options(schema) {
    if (schema.$ref) return [PARAMETERS[referent(schema)]?.name ?? withParameters(referent(schema), "name")];
    if (schema.anyOf ?? schema.oneOf) return (schema.anyOf ?? schema.oneOf).flatMap(options);
    if (schema.const ?? schema.enum) return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value));
    return [schema.type ?? "any"].flat().map((type) => {
      if (type === "array") return arrayOf(schema);
      if (type === "object") return `Record<string, ${options(schema.additionalProperties).join(" | ")}>`;
      return { integer: "number", any: "object" }[type] ?? type;
    });
  }

  function arrayOf({ format, items, minItems, maxItems }) {
    if (format) return format;
    const entry = options(items).join(" | ");
    if (minItems && minItems === maxItems) return `[${Array(minItems).fill(entry).join(", ")}]`;
    return options(items).length > 1 ? `(${entry})[]` : `${entry}[]`;
  }

  /** A key that may be left out is never null. */
  function member(key, schema, isRequired) {
    const type = options(schema).filter((option) => isRequired || option !== "null");
    return `${comment(schema.description, "  ")}  ${key}${isRequired ? "" : "?"}: ${type.join(" | ")};\n`;
  }

  function declaration([name, schema]) {
    const head = `\n${comment(schema.description, "")}export`;
    if (!schema.properties) return `${head} type ${nameOf(name)} = ${options(schema).join(" | ")};\n`;
    const members = Object.entries(schema.properties).map(([key, own]) => member(key, own, schema.required?.includes(key)));
    return `${head} interface ${withParameters(name, "declaration")} {\n${members.join("")}}\n`;
  }

  return PREAMBLE + Object.entries(definitions).filter(([name]) => !Object.hasOwn(PARAMETERS, name)).map(declaration).join("");
}

import type { Description } from "../../solver/description.ts";
import { isObject, same, valueAt, type Json, type Problem } from "../../state/problem.ts";
import { short } from "../parts/numbers.ts";
import type { Input, Slider } from "./table.ts";

export interface ParameterInput extends Input {
  parameter: string;
}

/** One input for each of the problem's parameters. Those with a range get a slider once the core has resolved it. */
export function parameterInputs(problem: Problem, description?: Description): ParameterInput[] {
  const parameters = valueAt(problem, "parameters");
  return Object.entries(isObject(parameters) ? parameters : {}).map(([name, given]) => {
    // While a problem is refused, the description is an earlier one's, which may have another parameter of this name.
    const isDescribed = description && same(rangeOf(given), rangeOf(valueAt(description.document as Problem, `parameters.${name}`)));
    const resolved = isDescribed ? description.parameters.find((parameter) => parameter.name === name) : undefined;
    return {
      parameter: name,
      key: isObject(given) ? `parameters.${name}.value` : `parameters.${name}`,
      name,
      help: resolved?.min != null && resolved.max != null ? `A parameter, from ${short(resolved.min)} to ${short(resolved.max)}.` : "A parameter of the formulas.",
      kind: "formula",
      empty: "",
      slider: resolved && sliderFor(resolved),
      sweep: resolved && [...new Set([resolved.min, resolved.value, resolved.max].filter((value) => value != null))],
    };
  });
}

function rangeOf(parameter: Json | undefined): Json[] {
  return isObject(parameter) ? [parameter.min, parameter.max] : [];
}

function sliderFor({ name, min, max, step, log }: Description["parameters"][number]): Slider | undefined {
  if (min == null || max == null) return undefined;
  const [forth, back] = log ? [Math.log10, (power: number) => 10 ** power] : [Number, Number];
  // With no step given, keep the digits that a thousandth of the range needs.
  const digits = log ? 3 : 3 + Math.ceil(Math.log10(Math.max(-min, max) / (max - min || 1)));
  return {
    min: forth(min),
    max: forth(max),
    step: step != null && !log ? step : "any",
    position: ({ parameters }) => forth(parameters.find((parameter) => parameter.name === name)?.value ?? min),
    value(position) {
      const rounded = Number(back(position).toPrecision(step != null && !log ? 12 : Math.min(digits || 3, 15)));
      return Math.min(max, Math.max(min, rounded));
    },
  };
}

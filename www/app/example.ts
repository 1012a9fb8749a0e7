// What belongs to an example's material, and so comes and goes with it: the lesson, the title and the sliders.

import { examples, type Example } from "../presets/index.ts";
import type { State } from "../state/link.ts";
import { isObject, parametersUsed, same, withValue, without, type JsonObject, type Problem } from "../state/problem.ts";

/** A known limit is a fact about the material, and a seed picks a sample of it. Neither is part of it. */
function sameMaterial(first: Problem, second: Problem): boolean {
  const bare = (problem: Problem) => without(problem, ["material.effective", "material.seed"]).material;
  return same(bare(first), bare(second));
}

function hasTitleOf({ problem, formerTitle }: Example, { title }: Problem): boolean {
  return title !== undefined && (title === problem.title || title === formerTitle);
}

/** The example that has the problem's title and material. */
export function exampleOf(problem: Problem): Example | undefined {
  return Object.values(examples).find((example) => hasTitleOf(example, problem) && sameMaterial(example.problem, problem));
}

/** The same, by name, or else one with the material alone, for a problem that was given another title. */
function originOf(problem: Problem): string | undefined {
  const names = Object.keys(examples).filter((name) => sameMaterial(examples[name].problem, problem));
  return names.find((name) => hasTitleOf(examples[name], problem)) ?? names[0];
}

const parametersOf = ({ parameters }: Problem): JsonObject => (isObject(parameters) ? parameters : {});

/**
 * Once an example's material is edited, its title goes, and so do those of its sliders that no formula names.
 * They wait on the shelf, for a formula that is being typed may name them again, or become the example's again.
 */
export function followingMaterial({ problem: before, shelf }: State, edited: Problem): Pick<State, "problem" | "shelf"> {
  const name = shelf?.example ?? (edited.material === before.material ? undefined : originOf(before));
  if (name === undefined || !Object.hasOwn(examples, name)) return { problem: edited };
  const example = examples[name].problem;
  const parameters = { ...shelf?.parameters, ...parametersOf(edited) };
  const withParameters = (problem: Problem, names: string[]) =>
    withValue(problem, "parameters", names.length > 0 ? Object.fromEntries(names.map((name) => [name, parameters[name]])) : undefined);
  const names = Object.keys(parameters);
  if (sameMaterial(example, edited)) return { problem: withParameters({ ...edited, title: edited.title ?? example.title }, names) };

  const used = parametersUsed(edited, parameters);
  // A slider that the reader adds under a shelved name is their own.
  const isAdded = (name: string) => Object.hasOwn(parametersOf(edited), name) && !Object.hasOwn(parametersOf(before), name);
  const own = Object.keys(shelf?.parameters ?? parametersOf(example)).filter((name) => Object.hasOwn(parameters, name) && !isAdded(name));
  const untitled = !shelf && hasTitleOf(examples[name], edited) ? without(edited, ["title"]) : edited;
  return {
    problem: withParameters(untitled, names.filter((name) => used.has(name) || !own.includes(name))),
    shelf: { example: name, parameters: Object.fromEntries(own.map((name) => [name, parameters[name]])) },
  };
}

import { ProblemError } from "../../solver/errors.ts";

/** The field that an error blames, or "" if it blames none. */
export function pathOf(error: Error): string {
  return error instanceof ProblemError ? error.path : "";
}

/** An error as a sentence that names its field. */
export function explain(error: Error): string {
  const path = pathOf(error);
  const text = path ? `${path}: ${error.message}` : error.message.replace(/^[a-z]/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

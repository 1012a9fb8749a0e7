// Warnings that one click can mend.

import { withValue } from "../state/problem.ts";
import { button } from "../views/parts/dom.ts";
import { editInput, type Action } from "./actions.ts";

/** The core's advice wherever wrapping y changes a formula. */
const ADVICE_ON_WRAPPING = 'If the medium has no period, set "periodic": false';

const dropPeriod: Action = (state) => {
  const key = "material.periodic";
  return editInput({ problem: withValue(state.problem, key, false), key, dragging: false, isStep: true })(state);
};

export function remedyFor(warning: string, dispatch: (action: Action) => void): HTMLElement | undefined {
  return warning.includes(ADVICE_ON_WRAPPING) ? button("It has no period", () => dispatch(dropPeriod)) : undefined;
}

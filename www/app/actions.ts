// All that can happen to the page's state. An action is a pure function, from the state to the next step.

import { examples, type Example } from "../presets/index.ts";
import { withoutStaleLimit } from "../presets/stale-limit.ts";
import type { State, ViewSettings } from "../state/link.ts";
import { hasVoids, isChoice } from "../state/laws.ts";
import { followingPeriod } from "../state/period.ts";
import { followingPhysics } from "../state/physics.ts";
import { merged, same, valueAt, without, type Problem } from "../state/problem.ts";
import { viewNamed } from "../views/index.ts";
import type { Edit } from "../views/inputs/controls.ts";
import { followingMaterial } from "./example.ts";
import type { Opened } from "./material/opening.ts";

/** The classical problem, which a newcomer meets first. */
export const OPENING: State = { view: "cell", problem: examples.bumps.problem };

/** An edit is solved at once, and coarsely while it is dragged. What is only offered may be a long solve, which waits for a click. */
export type Manner = "edited" | "dragged" | "offered";

export interface Step {
  state: State;
  /** By default, offered. */
  manner?: Manner;
  /** Steps of one cause that follow each other quickly are one step of the history. */
  cause?: string;
  /** Whether it changes the present step of the history, and makes no new one. */
  amends?: boolean;
  notice?: string;
}

export type Action = (state: State) => Step;

/** With nothing left of the problem before it. Pins and choices stay. */
function begun({ settings }: State, view: string, problem: Problem): State {
  return { view, problem, settings };
}

/** A draft remembers the problem that it was typed from, once the two part ways. */
function revised(state: State, problem: Problem): State {
  return { ...state, problem, draftBase: state.draft === undefined ? undefined : (state.draftBase ?? state.problem) };
}

export function showView(view: string): Action {
  return (state) => ({ state: { ...state, view } });
}

/** The choices of a cell that need the field everywhere, which a void does not have. */
const NEEDING_SOLID = { "cell.boundary": "free", "cell.averaging": "weighted" };

/** Where a click has made the first void, the cell gives up what would refuse it. A typed 0 may be the start of 0.5, and changes nothing else. */
function fitForVoids(before: Problem, edited: Problem): Problem {
  if (hasVoids(before) || !hasVoids(edited)) return edited;
  return without(edited, Object.entries(NEEDING_SOLID).filter(([key, choice]) => isChoice(valueAt(edited, key), choice)).map(([key]) => key));
}

export function editInput({ problem: typed, key, dragging, isStep }: Edit): Action {
  return (state) => {
    const { problem: edited, dormant } = followingPhysics(state.problem, typed, key, state.dormant);
    const fitted = isStep && key !== "physics" ? fitForVoids(state.problem, edited) : edited;
    const widened = followingPeriod(fitted, key);
    const checked = key === "material.effective" ? widened : withoutStaleLimit(widened);
    const notices = [
      fitted !== edited && "A cell with a void can be neither free nor weighted, so its boundary or its averaging went back to the default.",
      widened !== fitted && "The cell was made for a period. Its size, mesh width, boundary and averaging are now the defaults without a period.",
      checked !== widened && "The example’s closed form for Ā no longer holds, and was removed. Errors are now measured against a computed limit.",
    ];
    const { problem, shelf } = followingMaterial(state, checked);
    return {
      state: { ...revised(state, problem), shelf, dormant },
      manner: dragging ? "dragged" : "edited",
      cause: isStep ? undefined : key,
      notice: notices.filter(Boolean).join(" "),
    };
  };
}

/** The file editor's text is no sound problem. */
export function keepDraft(draft: string): Action {
  return (state) => ({ state: { ...state, draft }, cause: "file" });
}

export const discardDraft: Action = (state) => ({ state: { ...state, draft: undefined, draftBase: undefined } });

/** The file editor's text is a sound problem. What was changed in the form while it was a draft is kept. */
export function acceptText(typed: Problem): Action {
  return (state) => {
    const problem = state.draftBase ? merged(state.draftBase, state.problem, typed) : typed;
    return { state: { ...state, problem: same(problem, typed) ? typed : problem, draft: undefined, draftBase: undefined }, cause: "file" };
  };
}

export function openExample({ problem, view, picture }: Example): Action {
  return (state) => {
    const choices = picture ? { "coefficient.component": picture } : undefined;
    const pins = Object.entries(state.settings ?? {}).map(([name, { pinned }]) => [name, { pinned }]);
    const settings = { ...Object.fromEntries(pins), [view]: { choices, pinned: state.settings?.[view]?.pinned } };
    return { state: { ...begun(state, view, problem), settings } };
  };
}

/** A problem that a view hands over, such as a block of the paper. */
export function openProblem(view: string, problem: Problem): Action {
  return (state) => ({ state: begun(state, view, problem) });
}

/** Another view of the present problem, changed as a view asks. */
export function reviseProblem(view: string, change: (problem: Problem) => Problem): Action {
  return (state) => ({ state: { ...revised(state, change(state.problem)), view } });
}

export function openFile({ problem, view, isProposed }: Opened): Action {
  return (state) => {
    const present = viewNamed(state.view)?.standsAlone ? OPENING.view : state.view;
    // A new domain leaves the material as it is, with its placeholders if it has any.
    const keepsPlaceholders = state.isProposed && same(problem.material, state.problem.material) && view !== undefined;
    return { state: { ...begun(state, view ?? present, problem), isProposed: isProposed || keepsPlaceholders || undefined } };
  };
}

/** The reader has looked at a proposed material, and asked for its solve. */
export const acceptProposal: Action = (state) => ({ state: { ...state, isProposed: undefined }, amends: true });

export function keepSettings(view: string, settings: ViewSettings): Action {
  return (state) => ({ state: { ...state, settings: { ...state.settings, [view]: settings } }, amends: true });
}

import type { Description } from "../solver/description.ts";
import type { Command, Options, Result } from "../solver/results.ts";
import type { Problem } from "../state/problem.ts";

/** A result, with the problem that it answers. */
export interface Outcome<R extends Result = Result> {
  problem: Problem;
  description: Description;
  result: R;
  /** `coarse` comes from a cheaper problem while a slider moves; `partial` is still being filled. */
  quality: "full" | "coarse" | "partial";
  seconds: number;
}

/** One command's result, which the core can write as files. */
export interface Exportable {
  /** Follows the word "Export". */
  label: string;
  command: Command;
  result: Result;
}

/** All that a view knows of the page or element that it stands in. */
export interface Host {
  /** Aborted when the view is taken away. */
  signal: AbortSignal;
  /** Resolves when the view is first given a problem. Until then it must do no work. */
  wanted: Promise<void>;
  /** Solves the problem again, after a choice made inside the view. */
  solveAgain(): void;
  /** The same, but a long solve waits for a click. */
  offerAgain(): void;
  /** Goes to another view of another problem. A host need not offer that. */
  open?(view: string, problem: Problem): void;
  /** Goes to another view of the present problem, after a change to it. That need not be the problem of the result that is shown. */
  revise?(view: string, change: (problem: Problem) => Problem): void;
  /** Says that `Drawing.exportable` has another answer. */
  redrawn(): void;
}

/** One mounted copy of a view. */
export interface Drawing<R extends Result = Result> {
  /** By the names that the element's `show` uses, in order. Each has its size before it has a result. */
  panels: Record<string, HTMLElement>;
  /** The `description` is of the problem before it was coarsened. */
  solve(problem: Problem, options: Options<R>, description: Description): Promise<R>;
  /** `pinned` is an earlier outcome to compare with. */
  show(outcome: Outcome<R>, pinned?: Outcome<R>): void;
  /** Forgets what the reader picked inside the view, and says whether that calls for a solve. */
  reset?(): boolean;
  /** For a view whose panels hold more than its last outcome: the results that they hold. */
  exportable?(): Exportable[];
}

export interface View<R extends Result = Result> {
  /** As links and the element spell it. */
  name: string;
  title: string;
  /** The keys of the inputs that bear on it, besides the medium's own. */
  inputs: string[];
  /** The keys that have no bearing on its result for this problem. The workbench hides their inputs, unless one is refused. */
  idleInputs?(problem: Problem): string[];
  /** The sides that take a condition, if not those of the domain. */
  sides?: string[];
  /** Whether it is the same whatever the problem. */
  standsAlone?: boolean;
  /** CSS for its own classes. */
  styles?: string;
  /** What it computes, in a paragraph or two. */
  introduce(): Node[];
  /** Why it has no meaning for this problem, if so. That is said in the place of its panels. */
  objection?(description: Description): string | undefined;
  /** A cheaper problem to solve while a slider moves, unless this one is cheap already. */
  coarsen?(problem: Problem, description: Description): Problem | undefined;
  /** Roughly how long a solve takes, if that can be long. `describe` is for variants of the problem. */
  seconds?(description: Description, describe: (problem: Problem) => Description): number;
  /** A sentence on how to have a long solve sooner, if there is a way. */
  shortcut?(description: Description, describe: (problem: Problem) => Description): string | undefined;
  /** By default, the result is that of the command with the view's name. */
  exportable?(result: R): Exportable[];
  /** The panel with the number that a warning concerns. By default, that is the first table. */
  panelOf?(warning: string, result: R): string | undefined;
  mount(host: Host): Drawing<R>;
}

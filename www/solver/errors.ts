/** A refused input, which the user can mend by changing the field at `path`. */
export class ProblemError extends Error {
  override readonly name = "ProblemError";
  /** Such as `cell.h` or `material.A[0][1]`; empty for the problem as a whole. The message does not repeat it. */
  readonly path: string;
  /** For a formula, how many characters precede the fault. */
  readonly position?: number;

  constructor(path: string, message: string, position?: number) {
    super(message);
    this.path = path;
    this.position = position;
  }
}

/** The input is sound, but the solve could not be finished: a worker died, or memory ran out. */
export class SolverError extends Error {
  override readonly name = "SolverError";
}

/** An error as the core throws it and as workers post it. */
export interface Fault {
  name: "ProblemError" | "SolverError";
  message: string;
  path?: string;
  position?: number | null;
}

export function isFault(thrown: unknown): thrown is Fault {
  const name = (thrown as Fault | undefined)?.name;
  return name === "ProblemError" || name === "SolverError";
}

export function errorFrom({ name, path, message, position }: Fault): ProblemError | SolverError {
  return name === "ProblemError" ? new ProblemError(path ?? "", message, position ?? undefined) : new SolverError(message);
}

export function messageOf(thrown: unknown): string {
  return String((thrown as Partial<Error> | undefined)?.message ?? thrown);
}

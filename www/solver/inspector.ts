// Reading a volume takes too long for the page's own thread, so a worker does it. It is sent each file once, and keeps it.
import type { VoxelFields } from "./answers.ts";
import { loadCore } from "./core.ts";
import type { Description } from "./description.ts";
import { errorFrom, SolverError } from "./errors.ts";
import type { Question } from "./messages.ts";
import { later } from "./node.ts";
import { Thread } from "./thread.ts";
import type { VolumeInspection, VolumeOptions } from "./volume.ts";

/** After so long with no question the worker ends, and gives its memory back. */
const IDLE_MILLISECONDS = 60_000;

/** The worker, and the file that it holds. */
let inspector: { thread: Thread; file?: string } | undefined;
let asker: { resolve(answer: object): void; reject(error: Error): void } | undefined;
/** Questions are put one at a time, so that those which are aborted meanwhile cost nothing. */
let queue: Promise<unknown> = Promise.resolve();
let cancelRetirement: (() => void) | undefined;

function hire(): Thread {
  return new Thread({
    reply(reply) {
      if (reply.kind === "inspected") asker?.resolve(reply.answer);
      if (reply.kind === "refused") asker?.reject(errorFrom(reply.fault));
    },
    died(message) {
      inspector = undefined;
      asker?.reject(new SolverError(message));
    },
  });
}

function retire(): void {
  inspector?.thread.end();
  inspector = undefined;
}

async function put(question: Question, file: string | undefined): Promise<object> {
  cancelRetirement?.();
  try {
    return await new Promise((resolve, reject) => {
      asker = { resolve, reject };
      inspector ??= { thread: hire() };
      inspector.thread.post({ kind: "inspect", question, file: file === inspector.file ? undefined : file });
      inspector.file = file ?? inspector.file;
    });
  } finally {
    cancelRetirement = later(IDLE_MILLISECONDS, retire);
  }
}

function ask<Answer>(question: Question, file?: string, signal?: AbortSignal): Promise<Answer> {
  const answering = queue.then(async () => {
    signal?.throwIfAborted();
    return (await put(question, file).finally(() => signal?.throwIfAborted())) as Answer;
  });
  queue = answering.catch(() => {});
  return answering;
}

/** A problem's volume, if it has one, and the problem with an empty text in its place. */
function parted(problem: object): { file?: string; rest: object } {
  const { material } = problem as { material?: { volume?: unknown } | null };
  return typeof material?.volume === "string" ? { file: material.volume, rest: { ...problem, material: { ...material, volume: "" } } } : { rest: problem };
}

/** Whether a problem's text has a volume in it, and not only the name of one. */
export function holdsVolume(text: string): boolean {
  return /"volume"\s*:\s*"data:/.test(text);
}

/** As the core's `describe`, which it is if there is no volume to read. */
export async function describe(problem: object | string, signal?: AbortSignal): Promise<Description> {
  if (typeof problem === "string") return holdsVolume(problem) ? ask({ about: "text", text: problem }, undefined, signal) : (await loadCore()).describe(problem);
  const { file, rest } = parted(problem);
  if (file === undefined) return (await loadCore()).describe(JSON.stringify(problem));
  const description = await ask<Description>({ about: "problem", problem: rest }, file, signal);
  Object.assign(description.document.material as object, { volume: file });
  return description;
}

/** Reads the volume in a `data:` URL, sorts its voxels into phases and cuts three slices. Rejects with a ProblemError if it is refused. */
export function inspectVolume(file: string, options: VolumeOptions, signal?: AbortSignal): Promise<VolumeInspection> {
  return ask({ about: "volume", options }, file, signal);
}

/** The phases of a problem's volume, on about so many voxels a side, with no solve. */
export function previewVoxels(problem: object, side: number, signal?: AbortSignal): Promise<VoxelFields> {
  const { file, rest } = parted(problem);
  return ask({ about: "voxels", problem: rest, side }, file, signal);
}

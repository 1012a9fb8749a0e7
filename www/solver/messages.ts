// What passes between the calling thread and its workers.
import type { Fault } from "./errors.ts";
import type { Progress } from "./results.ts";
import type { VolumeOptions } from "./volume.ts";

/** A value that only the core can read, and the buffers in it, which move instead of being copied. */
export interface Parcel {
  payload: unknown;
  transfer: ArrayBuffer[];
}

export interface Job extends Parcel {
  id: number;
  /** A rough cost. */
  seconds: number;
}

/** A request about one solve, to the worker that holds its session. */
export type SessionRequest = { solve: number } & (
  | { kind: "open"; command: string; problem: string; options: string; watched: boolean }
  | { kind: "deliver"; job: number; payload: unknown }
  | { kind: "fail"; job: number; message: string }
  | { kind: "close" }
);

export type SessionReply = { solve: number } & (
  | { kind: "jobs"; jobs: Job[] }
  | { kind: "progress"; progress: Progress<object> }
  | { kind: "result"; result: object }
  | { kind: "fault"; fault: Fault }
  | { kind: "closed" }
);

/** What the inspector is asked. A `problem` lacks its volume, which is the file that the inspector holds. */
export type Question =
  | { about: "text"; text: string }
  | { about: "problem"; problem: object }
  | { about: "voxels"; problem: object; side: number }
  | { about: "volume"; options: VolumeOptions };

/** Without a `file`, the last one stays. */
export type InspectionRequest = { kind: "inspect"; question: Question; file?: string };
export type InspectionReply = { kind: "inspected"; answer: object } | { kind: "refused"; fault: Fault };

export type Request = { kind: "start"; module: WebAssembly.Module; memoryLimit: number } | { kind: "run"; payload: unknown } | SessionRequest | InspectionRequest;

/** After `crashed`, the worker's instance is beyond use. */
export type Reply = { kind: "ready" } | { kind: "crashed"; message: string } | ({ kind: "done" } & Parcel) | SessionReply | InspectionReply;

export interface Envelope {
  reply: Reply;
  /** The size of the worker's wasm memory, which never shrinks. */
  bytes: number;
}

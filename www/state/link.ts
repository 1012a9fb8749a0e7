// The text after `#`: a version, a full stop, then the state as zlib-compressed JSON in letters and digits alone.
// With no punctuation in it, neither Markdown nor the end of a sentence can change a link.

import type { Dormant } from "./physics.ts";
import { isObject, type JsonObject, type Problem } from "./problem.ts";

/** What was chosen inside a view, where that differs from how it starts: `{ "flux.component": "flux22" }`. */
export type Choices = Record<string, string>;

export interface ViewSettings {
  choices?: Choices;
  pinned?: Problem;
}

export interface State {
  view: string;
  problem: Problem;
  /** Text in the file editor that is not a valid problem yet. */
  draft?: string;
  /** The problem that the draft was typed from, if the problem has changed since. */
  draftBase?: Problem;
  /** Whether the material's coefficients are placeholders, for which nothing is solved unasked. */
  isProposed?: true;
  /** The example whose material was edited, and those of its sliders that come back when a formula names them. */
  shelf?: { example: string; parameters: JsonObject };
  /** What comes back when the physics is switched again. */
  dormant?: Dormant;
  /** By the name of the view. */
  settings?: Record<string, ViewSettings>;
}

export class LinkError extends Error {
  override readonly name = "LinkError";
}

const VERSION = 1;
const MAX_BYTES = 2 ** 20;
const MAX_DEPTH = 32;
const DAMAGED = "This link is damaged, perhaps cut short when it was copied.";
/** The characters of Base64 that are written as Z and a digit. */
const ESCAPED = "Z+/";

export async function encodeLink(state: State): Promise<string> {
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > MAX_BYTES) throw new LinkError("This problem is over 1 MiB, too large for a link. Save it as a file.");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${base64.replaceAll("=", "").replace(/[Z+/]/g, (sign) => `Z${ESCAPED.indexOf(sign)}`)}`;
}

/** Rejects with a `LinkError` whose message is meant for the reader. */
export async function decodeLink(link: string): Promise<State> {
  const [, version, body] = /^#?v(\d+)\.(.*)$/.exec(link) ?? [];
  if (Number(version) > VERSION) throw new LinkError("This link needs a newer release of twoscale.");
  let state: unknown;
  try {
    state = JSON.parse(await unpack(body), writable);
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError(DAMAGED);
  }
  if (!isObject(state) || nestsDeeperThan(state, MAX_DEPTH)) throw new LinkError(DAMAGED);
  const { view, problem, draft, draftBase, isProposed, shelf, dormant, settings } = state;
  if (typeof view !== "string" || !isObject(problem) || !(settings === undefined || areSettings(settings))) throw new LinkError(DAMAGED);
  return {
    view,
    problem,
    ...(typeof draft === "string" && { draft, ...(isObject(draftBase) && { draftBase }) }),
    ...(isProposed === true && { isProposed }),
    ...(isObject(shelf) && typeof shelf.example === "string" && isObject(shelf.parameters) && { shelf: { example: shelf.example, parameters: shelf.parameters } }),
    ...(isDormant(dormant) && { dormant }),
    ...(settings && { settings }),
  };
}

/** Without the pins that `isLost` picks. */
export function withoutPins(state: State, isLost: (pinned: Problem) => boolean): State {
  const views = Object.entries(state.settings ?? {});
  const lost = views.filter(([, { pinned }]) => pinned && isLost(pinned));
  if (lost.length === 0) return state;
  return { ...state, settings: Object.fromEntries([...views, ...lost.map(([name, { choices }]) => [name, { choices }])]) };
}

/** JSON can read 1e999 and −0, but would write them as null and 0. */
function writable(_: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw new LinkError(DAMAGED);
  return value === 0 ? 0 : value;
}

function isDormant(value: unknown): value is Dormant {
  return isObject(value) && (value.physics === "scalar" || value.physics === "elasticity") && isObject(value.values) && typeof value.wasProposed === "boolean";
}

function areSettings(value: unknown): value is State["settings"] {
  const areChoices = (choices: unknown) => isObject(choices) && Object.values(choices).every((choice) => typeof choice === "string");
  return isObject(value) && Object.values(value).every((view) => isObject(view) && Object.values(view).every(isObject) && areChoices(view.choices ?? {}));
}

async function unpack(body = ""): Promise<string> {
  // Punctuation that follows a link in a sentence is often copied with it.
  const letters = /^([A-Za-z\d]+)[.,;:!?)\]]*$/.exec(body)?.[1];
  if (!letters) throw new LinkError(DAMAGED);
  const base64 = letters.replace(/Z([012])/g, (_, index: string) => ESCAPED[Number(index)]);
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const chunks = inPieces(packed).pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let chunk = await chunks.read(); !chunk.done; chunk = await chunks.read()) {
    size += chunk.value.length;
    if (size > MAX_BYTES) {
      await chunks.cancel();
      throw new LinkError("This link unpacks to over 1 MiB, and was not opened.");
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}

/** A piece is inflated whole, up to a thousandfold, so small pieces bound the memory that a link can take. */
function inPieces(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  let start = 0;
  return new ReadableStream({
    pull(controller) {
      if (start < bytes.length) controller.enqueue(bytes.subarray(start, (start += 1024)));
      else controller.close();
    },
  });
}

function nestsDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth === 0 || Object.values(value).some((item) => nestsDeeperThan(item, depth - 1));
}

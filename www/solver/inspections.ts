// The inspector's side: it answers questions on the one volume that it holds.
import * as bindings from "twoscale:bindings";
import { bytesOf } from "./data-url.ts";
import { isFault, ProblemError } from "./errors.ts";
import type { InspectionReply, InspectionRequest, Question } from "./messages.ts";

/** The volume's `data:` URL, and its bytes once they were asked for. */
let held: { file: string; bytes?: Uint8Array } = { file: "" };

function textWithFile(problem: { material?: object }): string {
  return JSON.stringify({ ...problem, material: { ...problem.material, volume: held.file } });
}

function answerTo(question: Question): object {
  if (question.about === "text") return bindings.describe(question.text);
  if (question.about === "voxels") return bindings.previewVoxels(textWithFile(question.problem), question.side);
  if (question.about === "problem") {
    const description = bindings.describe(textWithFile(question.problem));
    // Whoever asked has the file.
    Object.assign(description.document.material as object, { volume: "" });
    return description;
  }
  held.bytes ??= bytesOf(held.file);
  if (!held.bytes) throw new ProblemError("material.volume", "is no sound data: URL");
  return bindings.inspectVolume(held.bytes, JSON.stringify(question.options));
}

export function inspect({ file, question }: InspectionRequest): InspectionReply {
  if (file !== undefined) held = { file };
  try {
    return { kind: "inspected", answer: answerTo(question) };
  } catch (thrown) {
    if (!isFault(thrown)) throw thrown;
    const { name, message, path, position } = thrown;
    return { kind: "refused", fault: { name, message, path, position } };
  }
}

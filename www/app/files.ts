import { describe } from "../solver/inspector.ts";
import { isObject, toText, type Problem } from "../state/problem.ts";
import { h } from "../views/parts/dom.ts";

/** Rejects with a `ProblemError` unless it is a sound problem. */
export async function parseProblem(problem: Problem | string): Promise<Problem> {
  return (await describe(problem)).document as Problem;
}

export function decodeText(bytes: Uint8Array): string {
  // UTF-16 shows by its byte-order mark, or by the zero half of the first character.
  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** MATLAB runs a script by its name, which must be an identifier: ASCII, a letter first, and at most 63 signs. */
function matlabName(title: string, ending: string): string {
  const words = title.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(/[a-z\d]+/g) ?? [];
  const tail = `_${ending.replaceAll("-", "_")}`;
  const stem = (/^[a-z]/.test(words[0] ?? "") ? words : ["problem", ...words]).join("_");
  return stem.slice(0, 63 + ".m".length - tail.length) + tail;
}

/** The title's words, then the ending. */
export function fileName({ title }: Problem, ending: string): string {
  if (ending.endsWith(".m")) return matlabName(typeof title === "string" ? title : "", ending);
  const words = (typeof title === "string" && title.toLowerCase().match(/[\p{L}\p{N}]+/gu)) || ["problem"];
  return words.join("-").slice(0, 60) + (ending.startsWith(".") ? ending : `-${ending}`);
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveProblem(problem: Problem): void {
  download(fileName(problem, ".json"), new Blob([`${toText(problem)}\n`], { type: "application/json" }));
}

/** The problem, sound or not, if the text is just as `saveProblem` writes it. What the page saved, it must open. */
export function savedProblem(text: string): Problem | undefined {
  try {
    const problem: unknown = JSON.parse(text);
    return isObject(problem) && toText(problem) === text.trim().replaceAll("\r\n", "\n") ? problem : undefined;
  } catch {
    return undefined;
  }
}

export function chooseFiles(onFiles: (files: File[]) => void): void {
  const picker = h("input", { type: "file", multiple: "", accept: ".json,.jsonc,.png,.tif,.tiff,.jpg,.jpeg,.bmp,.pbm,.pgm,.ppm,.pnm,.pam,.npy,.nrrd,.zip,.raw,.bin,.vol,.img,.msh,.mesh,.meshb" });
  picker.addEventListener("change", () => picker.files?.length && onFiles([...picker.files]));
  picker.click();
}

export function acceptDrops(target: HTMLElement, onFiles: (files: File[]) => void): void {
  target.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    target.classList.add("dropping");
  });
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("drop", (event) => {
    target.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    onFiles([...event.dataTransfer.files]);
  });
}

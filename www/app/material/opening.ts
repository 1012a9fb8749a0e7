// What dropped files make of the problem. Whatever is refused rejects, and so changes nothing.

import { zipSync } from "fflate";
import { parseOverride } from "../../element/override.ts";
import { loadCore } from "../../solver/core.ts";
import { bytesOf } from "../../solver/data-url.ts";
import { holdsVolume, inspectVolume } from "../../solver/inspector.ts";
import type { MeshInspection } from "../../solver/mesh.ts";
import { toDataUrl } from "../../state/data-url.ts";
import { letterOf } from "../../state/laws.ts";
import { valueAt, type JsonObject, type Problem } from "../../state/problem.ts";
import { explain, pathOf } from "../../views/parts/fault.ts";
import { decodeText, parseProblem, savedProblem } from "../files.ts";
import { batchOf } from "./batch.ts";
import { groupsAsPhases, heritage, isRemeshed, reachesCorners, withCoefficients, withDomain, withMaterial } from "./propose.ts";
import { likelyLayout } from "./raw.ts";
import { isTooLarge } from "./volume-reading.ts";

const MOST_BYTES = 2 ** 28;
/** Browsers know no type for these. */
const IMAGE_ENDING = /\.(p[abgnp]m|np[yz])$/i;
const VOLUME_ENDING = /\.(nrrd|zip)$/i;
/** These may be raw samples, if they are nothing else. */
const BINARY_ENDING = /\.(bin|vol|img)$/i;
/** The number 1 and a version, in either byte order. */
const MEDIT_HEADER = /^(1,0,0,0,[1-4],0,0,0|0,0,0,1,0,0,0,[1-4])$/;

export interface Opened {
  problem: Problem;
  view?: string;
  /** Whether its coefficients are only guesses, to be looked at before a solve. */
  isProposed?: boolean;
  note?: string;
  /** Another use of the same file. */
  otherwise?: { label: string; open(): Promise<Opened> };
}

interface Given {
  file: File;
  bytes: Uint8Array;
  kind: "image" | "volume" | "raw" | "mesh" | "problem" | "unknown";
}

/** By content, and else by name, so that a damaged file is refused by the reader that it was meant for. */
async function recognise(file: File): Promise<Given> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is over 256 MiB, which is too large for the page`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 64)).replaceAll("\0", "");
  // Samples may begin as any format does, by chance.
  if (/\.raw$/i.test(file.name)) return { file, bytes, kind: "raw" };
  // NumPy's archives are zips too, and the reader of images says what to do with one.
  if (["NRRD", "PK\x03\x04"].some((magic) => start.startsWith(magic)) && !IMAGE_ENDING.test(file.name)) return { file, bytes, kind: "volume" };
  if (/^(\x89PNG|\xff\xd8\xff|II[*+]|MM[*+]|BM|P[1-7][\s#]|\x93NUMPY)/.test(start)) return { file, bytes, kind: "image" };
  // Gmsh's first section, Medit's first word or binary header, or FreeFEM's three counts.
  if (/^[\s\xbb-\xff]*(\$[A-Z]|MeshVersionFormatted|(\d+[ \t]+){2}\d+[ \t]*[\r\n])/.test(start) || MEDIT_HEADER.test(bytes.subarray(0, 8).join())) return { file, bytes, kind: "mesh" };
  if (/^[\s\xbb-\xff]*[{/]/.test(start)) return { file, bytes, kind: "problem" };
  if (VOLUME_ENDING.test(file.name)) return { file, bytes, kind: "volume" };
  if (BINARY_ENDING.test(file.name)) return { file, bytes, kind: "raw" };
  return { file, bytes, kind: file.type.startsWith("image/") || IMAGE_ENDING.test(file.name) ? "image" : /\.(msh|meshb?)$/i.test(file.name) ? "mesh" : "unknown" };
}

/** Several files, with pictures among them and neither a problem nor a mesh. A file of no known kind is then a picture that fails. */
function isBatch(given: Given[]): boolean {
  const isOther = ({ file, kind }: Given) => kind === "mesh" || kind === "problem" || (kind === "unknown" && /\.jsonc?$/i.test(file.name));
  return given.length > 1 && given.some(({ kind }) => kind === "image") && !given.some(isOther);
}

export async function openFiles(files: File[], current: Problem): Promise<Opened> {
  const given = await Promise.all(files.map(recognise));
  if (isBatch(given)) return openBatch(given, current);
  const problems = given.filter(({ kind }) => kind === "problem");
  // Beside a problem, a file of no known kind may be one that it names.
  const [problem, rival] = problems.length > 0 ? problems : given.filter(({ kind }) => kind === "unknown");
  if (problem && !rival) return openProblem(problem, given.filter((other) => other !== problem));
  if (given.length > 1) throw new Error("open one problem file or mesh at a time, one volume, several pictures, or one problem with the files that it names");
  const [only] = given;
  if (only.kind === "raw") return openRaw(only, heritage(current, true));
  if (only.kind === "volume") return openVolume(only, heritage(current, true));
  return only.kind === "image" ? openPictures(only, current) : openMesh(only, current);
}

/** A volume that is too large is opened all the same, for the page then offers a crop. */
async function parseAllowingSize(given: Problem | string): Promise<Problem> {
  try {
    return await parseProblem(given);
  } catch (error) {
    if (!["material.volume", "material.crop"].includes(pathOf(error as Error))) throw error;
    const problem = typeof given === "string" ? parseOverride(given) : given;
    if (await isTooLarge(problem)) return problem;
    throw error;
  }
}

async function openProblem({ bytes }: Given, beside: Given[]): Promise<Opened> {
  const unused = new Set(beside);
  // A browser does not tell a file's folder, and many systems ignore the case of its name.
  const find = (path: string) => {
    const name = path.split(/[\\/]/).pop()?.normalize();
    const named = (change: (text?: string) => unknown) => beside.find(({ file }) => change(file.name.normalize()) === change(name));
    const found = named((text) => text) ?? named((text) => text?.toLowerCase());
    if (found) unused.delete(found);
    return found?.bytes;
  };
  const text = decodeText(bytes);
  let problem: Problem;
  try {
    const isComplete = beside.length === 0 && holdsVolume(text);
    problem = await parseAllowingSize(isComplete ? text : (await loadCore()).withFiles(text, find));
  } catch (error) {
    const saved = savedProblem(text);
    const isAboutFile = /\.(image|mesh|volume)$/.test(pathOf(error as Error));
    if (!saved || isAboutFile) throw error;
    return { problem: saved, note: `The file was saved with an input that is still to be mended. ${explain(error as Error)}` };
  }
  const names = Array.from(unused, ({ file }) => file.name);
  return { problem, note: names.length > 0 ? `The problem does not name ${names.join(" or ")}, which was left out.` : undefined };
}

/** One picture is an image, and a stack of them is a volume. */
async function openPictures(given: Given, current: Problem): Promise<Opened> {
  const { file, bytes } = given;
  const { phases, slices } = (await loadCore()).inspectImage(bytes);
  const asImage = async (): Promise<Opened> => {
    const flat = heritage(current, false);
    return proposed(withMaterial(flat, { image: await toDataUrl(file), phases: withCoefficients(phases, flat) }, file.name));
  };
  if (slices <= 1) return asImage();
  const opened = await openVolume(given, heritage(current, true));
  return { ...opened, note: `${file.name} is a stack of ${slices} slices, and is now a volume.`, otherwise: { label: "Use its first slice", open: asImage } };
}

async function openVolume({ file }: Pick<Given, "file">, current: Problem, layout: JsonObject = {}): Promise<Opened> {
  const volume = await toDataUrl(file);
  const phases = withCoefficients((await inspectVolume(volume, layout)).phases, current);
  return proposed(withMaterial(current, { volume, ...layout, phases }, file.name));
}

/** Until their size is given, the samples cannot be read, and their phases are placeholders. */
async function openRaw(given: Given, current: Problem): Promise<Opened> {
  const { file } = given;
  if (file.size === 0) throw new Error("the file is empty");
  const layout = likelyLayout(file.name, file.size);
  if (layout) return { ...(await openVolume(given, current, layout)), note: `${file.name} has no header, so its size and type are guesses. Check them against the slices.` };
  const material = { volume: await toDataUrl(file), phases: withCoefficients([{ value: 0 }, { value: 1 }], current) };
  return { problem: withMaterial(current, material, file.name), view: "limit", isProposed: true, note: `${file.name} has no header. Give the size and the type of its samples.` };
}

async function openBatch(pictures: Given[], current: Problem): Promise<Opened> {
  const { problem, model } = await batchOf(await loadCore(), pictures, heritage(current, false));
  const note = `Each picture is a row of the table. The phases are proposed from ${model}, and hold for them all.`;
  return { ...(await proposed(problem)), view: "sweep", note, otherwise: { label: "Stack them as a volume", open: () => openSlices(pictures, current) } };
}

/** A problem holds its volume as one file, so the slices are zipped. Most are packed already. */
function openSlices(pictures: Given[], current: Problem): Promise<Opened> {
  const bytes = zipSync(Object.fromEntries(pictures.map(({ file, bytes }) => [file.name, bytes])), { level: 0 }) as Uint8Array<ArrayBuffer>;
  return openVolume({ file: new File([bytes], `A stack of ${pictures.length} slices.zip`) }, heritage(current, true));
}

async function proposed(problem: Problem): Promise<Opened> {
  return { problem: await parseAllowingSize(problem), view: "limit", isProposed: true };
}

/** The mesh that is the present domain, if that is a sound file. */
async function presentDomain(current: Problem): Promise<MeshInspection | undefined> {
  const bytes = bytesOf(String(valueAt(current, "macro.domain.mesh")));
  return bytes && loadCore().then((core) => core.inspectMesh(bytes, "")).catch(() => undefined);
}

/** A mesh of several phases that reaches the corners of its box is most likely a period, unless it is the domain meshed anew. Any other is a domain. */
async function openMesh({ file, bytes }: Given, current: Problem): Promise<Opened> {
  const mesh = await toDataUrl(file);
  const inspection = (await loadCore()).inspectMesh(bytes, "");
  const earlier = await presentDomain(current);
  const flat = heritage(current, false);
  const phases = withCoefficients(groupsAsPhases(inspection), flat);
  const asPeriod = async (): Promise<Opened> => ({
    ...(await proposed(withMaterial(flat, { mesh, phases }, file.name))),
    note: `${file.name} is now one period of the material.${valueAt(current, "material.mesh") ? ` Groups that the last mesh had too keep their ${letterOf(current)}.` : ""}`,
    otherwise: { label: "Use as the domain", open: asDomain },
  });
  const asDomain = async (): Promise<Opened> => ({
    problem: await parseProblem(withDomain(current, mesh, inspection, earlier)),
    view: "macro",
    note: `${file.name} is now the large-scale domain${earlier ? ". Sides that the last mesh had too keep their conditions." : ", with its own sides and no probes."}`,
    otherwise: { label: "Use as the period", open: asPeriod },
  });
  const isDomainAgain = earlier !== undefined && isRemeshed(earlier, inspection);
  return phases.length > 1 && reachesCorners(inspection) && !isDomainAgain ? asPeriod().catch(asDomain) : asDomain();
}

// What dropped files make of the problem. Whatever is refused rejects, and so changes nothing.

import { loadCore } from "../../solver/core.ts";
import type { MeshInspection } from "../../solver/mesh.ts";
import { bytesOf, toDataUrl } from "../../state/data-url.ts";
import { letterOf } from "../../state/laws.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import { explain, pathOf } from "../../views/parts/fault.ts";
import { decodeText, parseProblem, savedProblem } from "../files.ts";
import { batchOf } from "./batch.ts";
import { groupsAsPhases, isRemeshed, reachesCorners, withCoefficients, withDomain, withMaterial } from "./propose.ts";

const MOST_BYTES = 2 ** 28;
/** Browsers know no type for these. */
const IMAGE_ENDING = /\.(p[abgnp]m|np[yz])$/i;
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
  kind: "image" | "mesh" | "problem" | "unknown";
}

/** By content, and else by name, so that a damaged file is refused by the reader that it was meant for. */
async function recognise(file: File): Promise<Given> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is over 256 MiB, which is too large for the page`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 64)).replaceAll("\0", "");
  if (/^(\x89PNG|\xff\xd8\xff|II[*+]|MM[*+]|BM|P[1-7][\s#]|\x93NUMPY)/.test(start)) return { file, bytes, kind: "image" };
  // Gmsh's first section, Medit's first word or binary header, or FreeFEM's three counts.
  if (/^[\s\xbb-\xff]*(\$[A-Z]|MeshVersionFormatted|(\d+[ \t]+){2}\d+[ \t]*[\r\n])/.test(start) || MEDIT_HEADER.test(bytes.subarray(0, 8).join())) return { file, bytes, kind: "mesh" };
  if (/^[\s\xbb-\xff]*[{/]/.test(start)) return { file, bytes, kind: "problem" };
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
  if (given.length > 1) throw new Error("open one problem file or mesh at a time, several pictures, or one problem with the files that it names");
  return given[0].kind === "image" ? openImage(given[0], current) : openMesh(given[0], current);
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
    problem = await parseProblem((await loadCore()).withFiles(text, find));
  } catch (error) {
    const saved = savedProblem(text);
    const isAboutFile = /\.(image|mesh)$/.test(pathOf(error as Error));
    if (!saved || isAboutFile) throw error;
    return { problem: saved, note: `The file was saved with an input that is still to be mended. ${explain(error as Error)}` };
  }
  const names = Array.from(unused, ({ file }) => file.name);
  return { problem, note: names.length > 0 ? `The problem does not name ${names.join(" or ")}, which was left out.` : undefined };
}

async function openImage({ file, bytes }: Given, current: Problem): Promise<Opened> {
  const phases = withCoefficients((await loadCore()).inspectImage(bytes).phases, current);
  return proposed(withMaterial(current, { image: await toDataUrl(file), phases }, file.name));
}

async function openBatch(pictures: Given[], current: Problem): Promise<Opened> {
  const { problem, model } = await batchOf(await loadCore(), pictures, current);
  return { ...(await proposed(problem)), view: "sweep", note: `Each picture is a row of the table. The phases are proposed from ${model}, and hold for them all.` };
}

async function proposed(problem: Problem): Promise<Opened> {
  return { problem: await parseProblem(JSON.stringify(problem)), view: "limit", isProposed: true };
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
  const phases = withCoefficients(groupsAsPhases(inspection), current);
  const asPeriod = async (): Promise<Opened> => ({
    ...(await proposed(withMaterial(current, { mesh, phases }, file.name))),
    note: `${file.name} is now one period of the material.${valueAt(current, "material.mesh") ? ` Groups that the last mesh had too keep their ${letterOf(current)}.` : ""}`,
    otherwise: { label: "Use as the domain", open: asDomain },
  });
  const asDomain = async (): Promise<Opened> => ({
    problem: await parseProblem(JSON.stringify(withDomain(current, mesh, inspection, earlier))),
    view: "macro",
    note: `${file.name} is now the large-scale domain${earlier ? ". Sides that the last mesh had too keep their conditions." : ", with its own sides and no probes."}`,
    otherwise: { label: "Use as the period", open: asPeriod },
  });
  const isDomainAgain = earlier !== undefined && isRemeshed(earlier, inspection);
  return phases.length > 1 && reachesCorners(inspection) && !isDomainAgain ? asPeriod().catch(asDomain) : asDomain();
}

// The command line's exports, read back by the programs that they are for.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { inflateSync } from "node:zlib";
import { commandLine } from "../../scripts/places.mjs";
import { pythonWith } from "../../scripts/setup.mjs";
import { assertNear, laminate, manyCells } from "./problems.mjs";

const python = await pythonWith("meshio", "meshio");
const folder = mkdtempSync(join(tmpdir(), "twoscale-"));
after(() => rmSync(folder, { recursive: true }));

const twoscale = (args, problem) => spawnSync(commandLine(), args, { cwd: folder, input: JSON.stringify(problem), encoding: "utf8", maxBuffer: 2 ** 28 });
const inPython = (code) => JSON.parse(execFileSync(python, ["-c", `import json\n${code}`], { cwd: folder, encoding: "utf8" }));
const read = (name) => readFileSync(join(folder, name), "utf8");

function exported(command, problem, files, ...more) {
  const { status, stdout, stderr } = twoscale([command, "-", "--json", ...files.flatMap((file) => ["--export", file]), ...more], problem);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

test("meshio reads a cell's fields, whose mean flux is A_H", () => {
  const { effective } = exported("cell", laminate, ["cell.vtu"]);
  const { area, flux, corrector } = inPython(`
import meshio, numpy as np
mesh = meshio.read("cell.vtu")
a, b, c = mesh.points[mesh.cells_dict["triangle"]].transpose(1, 0, 2)
areas = np.cross(b - a, c - a)[:, 2] / 2
flux = [[np.average(mesh.cell_data[f"flux{i}{j}"][0], weights=areas) for j in "12"] for i in "12"]
print(json.dumps({"area": areas.sum(), "flux": flux, "corrector": np.ptp(mesh.point_data["chi1"])}))`);
  assertNear([area * 32 ** 2, corrector], [1, 9 / 22]);
  assertNear(flux, effective);
});

test("meshio reads every digit of a macro solution", () => {
  const { u, coefficients } = exported("macro", manyCells, ["macro.vtu"]);
  const back = inPython('import meshio\nprint(json.dumps({k: v.tolist() for k, v in meshio.read("macro.vtu").point_data.items()}))');
  assertNear(back.u, u, 0);
  assertNear(back.A12, coefficients.filter((_, index) => index % 4 === 1), 0);
});

test("Python runs the matrix and parses the table and the chart, whatever the title", () => {
  const title = "coding: nonsense\nraise SystemExit(3) </title> & \\";
  const { effective } = exported("cell", { ...manyCells, title }, ["matrix.py"]);
  assertNear(inPython("import matrix\nprint(json.dumps(matrix.A_H.tolist()))"), effective, 0);

  const study = { rows: { "material.A": ["+max(2, 3+sin(2*pi*y1))"] }, columns: { "cell.h": ["epsilon/4", "epsilon/8"] } };
  const { values } = exported("study", { ...laminate, title, gamma: 1, study }, ["study.csv", "study.svg"]);
  const [rows, heading] = inPython(`
import csv, xml.etree.ElementTree as xml
print(json.dumps([list(csv.DictReader(open("study.csv", encoding="utf8"))), xml.parse("study.svg").getroot()[0].text]))`);
  assert.deepEqual(rows.map((row) => [row["material.A"], Number(row.error)]), values[0].map((error) => ["'+max(2, 3+sin(2*pi*y1))", error]));
  assert.equal(heading, title.replace("\n", " "));
});

test("the other commands' results are found in their tables", () => {
  const small = { material: { A: "2 + sin(2*pi*y1)" }, epsilon: 0.5, gamma: 1, cell: { h: "epsilon/4" }, macro: { H: 0.5 } };
  const commands = {
    limit: ({ periodic }) => periodic[0][0],
    budget: ({ mesh }) => mesh[0][0],
    direct: ({ integral }) => integral,
    compare: ({ cut }) => cut.reconstructed[9],
    "size-effect": ({ periodic }) => periodic[3][0][0],
  };
  for (const [command, pick] of Object.entries(commands)) {
    const result = exported(command, small, ["table.csv", "table.tex"]);
    assert.ok(pick(result) && read("table.csv").split(/[,\n]/).map(Number).includes(pick(result)), command);
    assert.match(read("table.tex"), /\\begin\{(pmatrix|tabular)\}[^]*\d/, command);
  }
});

test("a direct solve's fluxes are in its table", () => {
  const macro = { source: 0, boundary: { left: { value: 0 }, right: { value: 1 }, rest: { flux: 0 } } };
  const { fluxes } = exported("direct", { ...laminate, epsilon: 0.5, macro }, ["direct.csv"]);
  assertNear(fluxes.right, 20 / 11, 1e-8);
  assert.equal(Number(read("direct.csv").match(/^flux through right,(.*)/m)[1]), fluxes.right);
});

/** The green of each pixel down the middle of an 8-bit RGB picture. */
function middleColumn(png) {
  const [width, height, parts] = [png.readUInt32BE(16), png.readUInt32BE(20), []];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString("latin1", at + 4, at + 8) === "IDAT") parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const bytes = inflateSync(Buffer.concat(parts));
  return Array.from({ length: height }, (_, row) => bytes[row * (1 + 3 * width) + 2 + 3 * (width >> 1)]);
}

test("a figure has x2 pointing up", () => {
  exported("cell", { ...laminate, material: { A: "if(y2 > 0.25, 10, 1)" } }, ["cell.png"], "--draw", "A11");
  const greens = middleColumn(readFileSync(join(folder, "cell.png")));
  const [stiff, soft] = [greens[150], greens[600]];
  assert.ok(stiff > 200 && soft < 50);
  assertNear(greens.filter((green) => green === stiff).length, 720 / 4, 2);
});

test("a wrong export is refused before the solve", () => {
  for (const [args, message] of [
    [["--export", "a.svg"], /a\.svg.*it has \.tex/],
    [["--export", "absent/a.tex"], /folder/],
    [["--draw", "A11"], /--draw.*png/],
  ]) {
    const { status, stdout, stderr } = twoscale(["cell", "-", "--export", "early.tex", ...args], laminate);
    assert.deepEqual([status, stdout, existsSync(join(folder, "early.tex"))], [2, "", false]);
    assert.match(stderr, message);
  }
});

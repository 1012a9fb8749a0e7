// The command line loses nothing: not an input, not an earlier export, and not a result that nobody is reading.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandLine, root } from "../../scripts/places.mjs";
import { scratch } from "../browser/host.mjs";
import { endless, laminate } from "./problems.mjs";

const onUnix = { skip: process.platform === "win32" };

/** A folder with these files, and a way to run the command there, after some lines of shell if need be. */
function workplace(files) {
  const folder = scratch();
  const at = (name) => join(folder, name);
  for (const [name, contents] of Object.entries(files)) fs.writeFileSync(at(name), contents);
  const options = { cwd: folder, encoding: "utf8", timeout: 60_000 };
  return {
    at,
    read: (name) => fs.readFileSync(at(name), "utf8"),
    names: () => fs.readdirSync(folder).sort(),
    run: (...args) => spawnSync(commandLine(), args, options),
    inShell: (script) => spawnSync("sh", ["-c", script, commandLine()], options),
    start: (...args) => spawn(commandLine(), args, { cwd: folder }),
  };
}

function assertRefused({ status, stdout, stderr }, message) {
  assert.deepEqual([status, stdout], [2, ""], stderr);
  assert.match(stderr, message);
}

test("no export overwrites an input, by whatever name", onUnix, () => {
  const example = (name) => fs.readFileSync(join(root, "docs", "examples", name));
  const place = workplace({ "grains.json": example("grains.json"), "grains.png": example("grains.png"), "problem.py": JSON.stringify(laminate) });
  fs.symlinkSync("grains.png", place.at("soft.png"));
  fs.linkSync(place.at("grains.png"), place.at("hard.png"));
  for (const name of ["grains.png", "./grains.png", place.at("grains.png"), "soft.png", "hard.png"]) {
    assertRefused(place.run("limit", "grains.json", "--export", name), /is an input/);
  }
  assertRefused(place.run("cell", "problem.py", "--export", "problem.py"), /is an input/);
  assertRefused(place.inShell('"$0" cell - --export problem.py < problem.py'), /is an input/);
  assert.deepEqual(fs.readFileSync(place.at("grains.png")), example("grains.png"));
});

test("a path that cannot be written, or a field that cannot be drawn, is refused before the solve", onUnix, () => {
  const place = workplace({ "endless.json": JSON.stringify(endless) });
  fs.mkdirSync(place.at("folder.csv"));
  fs.symlinkSync("absent/a.csv", place.at("astray.csv"));
  fs.symlinkSync("loop.csv", place.at("loop.csv"));
  const before = place.names();
  for (const [args, message] of [
    [["folder.csv"], /folder\.csv.*is a folder/],
    [["new.csv/"], /name of a folder/],
    [["endless.json/a.csv"], /endless\.json\/a\.csv/],
    [["astray.csv"], /folder does not exist/],
    [["loop.csv"], /loop\.csv/],
    [[`${"a".repeat(300)}.csv`], /too long/],
    [["a.png", "--draw", "u,chi1"], /--draw.*no field `chi1`; it has A11/],
  ]) {
    assertRefused(place.run("macro", "endless.json", "--export", "early.csv", "--export", ...args), message);
  }
  assert.deepEqual(place.names(), before);
});

test("--draw offers exactly the fields that a result has", () => {
  const place = workplace({ "small.json": JSON.stringify({ ...laminate, epsilon: 0.5, macro: { H: 0.5 } }) });
  for (const command of ["cell", "limit", "macro", "direct", "compare"]) {
    const offered = place.run(command, "small.json", "--export", "a.png", "--draw", "?").stderr.match(/it has (.*)/)[1].split(", ");
    assert.equal(place.run(command, "small.json", "--export", "a.vtu").status, 0);
    const sampled = place.read("a.vtu").match(/<(Point|Cell)Data[^]*<\/(Point|Cell)Data>/)[0];
    assert.deepEqual(offered.sort(), [...sampled.matchAll(/Name="(\w+)"/g)].map(([, name]) => name).sort(), command);
  }
});

test("a write that fails leaves the earlier file, and stops neither the other files nor the report", onUnix, () => {
  const place = workplace({ "a.json": JSON.stringify(laminate), "old.vtu": "earlier" });
  const { status, stdout, stderr } = place.inShell('ulimit -f 2; exec "$0" cell a.json --export old.vtu --export new.vtu --export small.csv');
  assert.equal(status, 2);
  assert.match(stderr, /old\.vtu.*\n.*new\.vtu/);
  assert.match(stdout, /1\.81818182/);
  assert.deepEqual([place.read("old.vtu"), place.names()], ["earlier", ["a.json", "old.vtu", "small.csv"]]);
});

test("Ctrl-C during a write leaves the earlier file or the whole new one, and no draft", onUnix, async () => {
  const place = workplace({ "a.json": JSON.stringify({ ...laminate, cell: { h: "epsilon/96" } }), "a.vtu": "earlier" });
  const child = place.start("cell", "a.json", "--export", "a.vtu", "--export", "b.png");
  const watcher = fs.watch(place.at("."), (event) => event === "change" && child.kill("SIGINT"));
  const [, signal] = await once(child, "exit");
  watcher.close();
  assert.equal(signal, "SIGINT");
  assert.match(place.read("a.vtu"), /^earlier$|<\/VTKFile>\n$/);
  assert.deepEqual(place.names(), ["a.json", "a.vtu"]);
});

test("an export keeps a file's permissions, goes through a link, and feeds a pipe", onUnix, () => {
  const place = workplace({ "a.json": JSON.stringify(laminate), "private.csv": "earlier" });
  fs.chmodSync(place.at("private.csv"), 0o600);
  fs.symlinkSync("private.csv", place.at("link.csv"));
  const { stdout } = place.inShell('mkfifo pipe.csv; cat pipe.csv & "$0" cell a.json --export link.csv --export pipe.csv > /dev/null; wait');
  assert.match(stdout, /1\.818181/);
  assert.equal(place.read("private.csv"), stdout);
  assert.deepEqual([fs.statSync(place.at("private.csv")).mode & 0o777, fs.readlinkSync(place.at("link.csv"))], [0o600, "private.csv"]);
});

test("closed output changes neither the status nor the files", async () => {
  const place = workplace({ "warns.json": '{ "material": { "A": "if(y1 < 0.5, 1, 10)" } }' });
  for (const [file, wanted] of [["warns.json", 0], ["absent.json", 2]]) {
    const child = place.start("cell", file, "--export", "a.csv");
    child.stdout.destroy();
    child.stderr.destroy();
    assert.deepEqual(await once(child, "exit"), [wanted, null]);
  }
  assert.match(place.read("a.csv"), /\d/);
});

test("output that cannot be written is a failure, but the files are written", { skip: !fs.existsSync("/dev/full") }, () => {
  const place = workplace({ "a.json": JSON.stringify(laminate) });
  assert.equal(place.inShell('"$0" cell a.json --export a.csv > /dev/full 2> /dev/full').status, 1);
  assert.match(place.read("a.csv"), /1\.818181/);
});

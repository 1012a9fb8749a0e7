// Finds the licence of each work that goes into dist/, in that work's own package.
// A work is `{ name, texts }`: its name with its version, and the texts that must go with every copy of it.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./places.mjs";
import { once, Stop } from "./run.mjs";
import { WASM_TARGET } from "./setup.mjs";

const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n").trim();

export const twoscale = { name: "twoscale", texts: [read(root, "LICENSE")] };

function mitLicence(holders) {
  const [own] = twoscale.texts;
  return `${holders.map((holder) => `Copyright (c) ${holder}\n`).join("")}\n${own.slice(own.indexOf("Permission is hereby"))}`;
}

/** It is linked into the core, and not every toolchain comes with its licence. */
const standardLibrary = {
  name: "The Rust standard library, with its dlmalloc, hashbrown and libm",
  texts: [
    mitLicence([
      "The Rust Project Developers",
      "2014 Alex Crichton (dlmalloc)",
      "2016 Amanieu d'Antras (hashbrown)",
      "2018 Jorge Aparicio; 2005-2020 Rich Felker, et al.; 1993, 2004 Sun Microsystems; and others (libm)",
      "1991-2024 Unicode, Inc. (character tables, which are under the Unicode License v3)",
    ]),
  ],
};

/** `license` is an SPDX expression. Where it leaves a choice, the MIT licence is taken, which is the shortest. */
export function workIn(folder, { name, version, license, authors = [] }) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile()).map((entry) => entry.name).sort();
  const licences = files.filter((file) => /^(licen[cs]e|copying|unlicense)/i.test(file));
  const notices = files.filter((file) => /^(notice|copyright)/i.test(file));
  const mitSuffices = !/\bAND\b/.test(license) && /(^|[ (/])MIT($|[ )/])/.test(license);
  const mit = licences.filter((file) => /MIT/i.test(file));
  const texts = [...(mitSuffices && mit.length ? mit : licences), ...notices].map((file) => read(folder, file));
  if (!licences.length) {
    if (!mitSuffices) throw new Stop(`${name} ${version} has no licence file, so it cannot be bundled.`);
    texts.push(mitLicence(authors.length ? authors.map((author) => author.replace(/ <.*/, "")) : [`the authors of ${name}`]));
  }
  return { name: `${name} ${version}`, texts };
}

export function npmPackage(folder) {
  return workIn(folder, JSON.parse(read(folder, "package.json")));
}

/** What is compiled into the core: the crates, but for those that run only while it is built. */
export const worksInCore = once(() => {
  const cargo = (...args) => execFileSync("cargo", [...args, "--no-default-features", "--quiet"], { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  const tree = cargo("tree", "-p", "twoscale", "--target", WASM_TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none");
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  const { packages } = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", WASM_TARGET));
  const crates = packages.filter(({ name, version }) => name !== "twoscale" && linked.has(`${name} v${version}`));
  return [standardLibrary, ...crates.map((crate) => workIn(dirname(crate.manifest_path), crate))];
});

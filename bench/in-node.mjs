// One task in a process of its own: node in-node.mjs < TASK_AS_JSON
import { readFileSync } from "node:fs";
import * as library from "../dist/twoscale.js";
import { solve } from "./wasm-tasks.mjs";

console.log(JSON.stringify(await solve(library, JSON.parse(readFileSync(0, "utf8")))));

// npm run schema
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { answerTypes } from "./answer-types.mjs";
import { root, target } from "./places.mjs";
import { pythonTypes } from "./python-types.mjs";
import { ask, main, run } from "./run.mjs";

main(async () => {
  if (!process.env.TWOSCALE) await run("cargo", ["build"]);
  const printed = (command) => ask(process.env.TWOSCALE ?? join(target, "debug", "twoscale"), command);
  writeFileSync(join(root, "www", "public", "twoscale.schema.json"), `${printed("schema")}\n`);
  const answers = JSON.parse(printed("answer-schema"));
  writeFileSync(join(root, "www", "solver", "answers.ts"), answerTypes(answers));
  writeFileSync(join(root, "python", "twoscale", "results.py"), pythonTypes(answers));
});

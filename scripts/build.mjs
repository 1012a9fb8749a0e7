// npm run build [-- --quick]
import { parseArgs } from "node:util";
import { buildDist } from "./products.mjs";
import { main } from "./run.mjs";

main(async () => {
  await buildDist(parseArgs({ options: { quick: { type: "boolean" } } }).values);
  console.log("Built dist/");
});

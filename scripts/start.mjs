// npm start [-- --quick] [-- --port N]
import { parseArgs } from "node:util";
import { dist } from "./places.mjs";
import { buildDist } from "./products.mjs";
import { main, Stop } from "./run.mjs";
import { serve } from "./serve.mjs";

main(async () => {
  const { values } = parseArgs({ options: { quick: { type: "boolean" }, port: { type: "string" } } });
  const port = Number(values.port ?? 8000);
  if (!Number.isInteger(port) || port < 0 || port > 65535) throw new Stop("--port takes a whole number up to 65535.");
  await buildDist({ quick: values.quick });
  const { url } = await serve(dist, { port }).catch((error) => {
    if (values.port) throw new Stop(`Cannot serve on port ${port}: ${error.message}`);
    return serve(dist);
  });
  console.log(`twoscale is at ${url} (Ctrl-C stops it)`);
});

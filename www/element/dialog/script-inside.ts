import parts from "twoscale:embed-parts";
import packed from "twoscale:packed-wasm";

/** The page and the script hold the same core, so it is stored once. */
export async function embedScript(): Promise<string> {
  return parts.join(packed);
}

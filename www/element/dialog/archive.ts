// A figure as one zip, which works as it is unpacked: from a disk, or on any web host.

import { strToU8, zipSync } from "fflate";
import embedPage from "twoscale:embed-page";
import { embedScript, workbenchPage } from "./files-beside.ts";
import { iframe, pageAround, SCRIPT, snippet, type Embedding } from "./snippets.ts";

const README = `Open index.html. Keep these files in one folder.

index.html         The figure in a page. Copy its script and its tag into your notes.
iframe.html        The figure in an iframe, for hosts that strip scripts. It is left out if the problem is too large for a link.
embed.html         The page that the iframe shows.
twoscale-embed.js  The figure's script, with the solver and the licences.
twoscale.html      The workbench, which the figure links to.
`;

/** `height` is the iframe's. */
export async function archive(embedding: Embedding, height: number): Promise<Blob> {
  const frame = await iframe(embedding, height, "embed.html").catch(() => undefined);
  const texts = {
    "index.html": pageAround(embedding.problem, snippet(embedding, SCRIPT)),
    ...(frame && { "iframe.html": pageAround(embedding.problem, frame) }),
    "embed.html": embedPage,
    [SCRIPT]: await embedScript(),
    "twoscale.html": await workbenchPage(),
    "README.txt": README,
  };
  const files = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, strToU8(text)]));
  // Most of it is the packed core, on which a higher level would only spend time.
  return new Blob([zipSync(files, { level: 1 }) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}

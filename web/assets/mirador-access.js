// Mirador 4.0 forgets a login when its page is left, and after one it does not ask again for the
// tiles, thumbnails and lines that were refused.
import { fetchBook } from "./api.js";

/**
 * @param {MiradorStore} store
 * @param {string} windowId
 * @param {string} bookId
 */
export async function followAccess(store, windowId, bookId) {
  const book = await fetchBook(bookId).catch(() => null);
  if (!book || book.access === "open") return;
  const services = book.manifest.replace(/\/presentation\/3\/[^/]+\/manifest$/, "/auth/1");
  const [id, tokenServiceId] = [`${services}/${book.access}`, `${services}/token/${book.access}`];

  if (book.mayRead) {
    store.dispatch({ type: "mirador/ADD_AUTHENTICATION_REQUEST", id, windowId });
    store.dispatch({ type: "mirador/RESOLVE_AUTHENTICATION_REQUEST", id, tokenServiceId });
    return;
  }
  const stop = store.subscribe(() => {
    const { accessTokens, windows } = store.getState();
    if (!accessTokens[tokenServiceId]?.json?.accessToken) return;
    stop();
    const address = new URL(location.href);
    address.searchParams.set("canvas", windows[windowId]?.canvasId?.split("/").at(-1) ?? "");
    location.replace(address);
  });
}

// The address holds the place: ?book=ID&page=ID.
import { fetchBook, fetchBooks, fetchJson, serviceUrl } from "../api.js";
import { byId } from "../dom.js";
import { counted } from "../progress.js";
import { allowDrawing } from "./boxes.js";
import { fetchWriter, offerLogin, say } from "./client.js";
import { Entry, MIDDLE } from "./entry.js";

/** @typedef {import("./client.js").Illustration} Illustration */

const books = byId("books", HTMLSelectElement);
const pages = byId("pages", HTMLSelectElement);
const sheet = byId("sheet", HTMLDivElement);
const [previous, next, add] = [
  byId("previous", HTMLButtonElement),
  byId("next", HTMLButtonElement),
  byId("add", HTMLButtonElement),
];
const write = await fetchWriter().catch(() => null);
/** @type {import("../api.js").Page[]} */
let leaves = [];
/** @type {Entry[]} */
let entries = [];
let latest = 0;

/** @param {string} id */
function scanUrl(id) {
  return `${serviceUrl(id)}/full/%5E!1400,1400/0/default.jpg`;
}

async function showPage() {
  const page = leaves[pages.selectedIndex];
  if (!page) return;
  const own = ++latest;
  history.replaceState(null, "", `gallery/review?book=${books.value}&page=${page.id}`);
  const following = leaves[page.index + 1];
  previous.disabled = page.index === 0;
  next.disabled = !following;
  for (const entry of entries.splice(0)) entry.remove();
  sheet.style.setProperty("--aspect", String(page.width / page.height));
  sheet.hidden = false;
  // The last page must not show under this one's boxes.
  byId("scan", HTMLImageElement).removeAttribute("src");
  byId("scan", HTMLImageElement).src = scanUrl(page.id);
  const { items } = /** @type {{items: Illustration[]}} */ (
    await fetchJson(`api/pages/${page.id}/detections`)
  );
  if (own !== latest) return;
  entries = items.map((record) => new Entry(record, write));
  say(`${counted(items.length, "illustration")} on this page.`);
  if (following) new Image().src = scanUrl(following.id);
}

/** @param {string | null} [pageId] */
async function showBook(pageId) {
  const book = await fetchBook(books.value);
  books.selectedOptions[0]?.replaceChildren(book.title);
  leaves = book.pages;
  pages.replaceChildren(
    ...leaves.map(
      ({ id, index, label, illustrationCount: count }) =>
        new Option(
          `${label ?? `[${index + 1}]`}${count ? ` – ${count} found` : ""}`,
          id,
          false,
          id === pageId,
        ),
    ),
  );
  await showPage();
}

/** @param {number} step */
function turn(step) {
  if (!leaves[pages.selectedIndex + step]) return;
  pages.selectedIndex += step;
  showPage().catch(say);
}

/** @param {import("./client.js").Box} bbox */
async function addBox(bbox) {
  if (!write || !pages.value) return;
  const own = latest;
  try {
    const record = /** @type {Illustration} */ (
      await write("POST", `api/pages/${pages.value}/detections`, { bbox })
    );
    if (own !== latest) return;
    entries.push(new Entry(record, write));
    entries.at(-1)?.select();
    say("Added, and featured in the gallery.");
  } catch (error) {
    say(error);
  }
}

async function start() {
  const address = new URLSearchParams(location.search);
  const listed = (await fetchBooks(1000)).books;
  const wanted = encodeURIComponent(address.get("book") ?? listed[0]?.id ?? "");
  if (!wanted) return say("The library has no books yet.");
  books.append(...listed.map(({ title, id }) => new Option(title, id)));
  if (!listed.some(({ id }) => id === wanted)) books.add(new Option("", wanted));
  books.value = wanted;
  await showBook(address.get("page"));
}

/** @type {Record<string, () => unknown>} */
const KEYS = {
  n: () => turn(1),
  pagedown: () => turn(1),
  arrowright: () => turn(1),
  p: () => turn(-1),
  pageup: () => turn(-1),
  arrowleft: () => turn(-1),
  b: () => addBox(MIDDLE),
};
addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  const isTyping =
    event.target instanceof Element && event.target.matches("input, textarea, select");
  if (
    !action ||
    isTyping ||
    event.defaultPrevented ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey
  )
    return;
  event.preventDefault();
  action();
});
previous.addEventListener("click", () => turn(-1));
next.addEventListener("click", () => turn(1));
add.addEventListener("click", () => addBox(MIDDLE));
books.addEventListener("change", () => showBook().catch(say));
pages.addEventListener("change", () => showPage().catch(say));
offerLogin(write);
add.disabled = !write;
if (write) allowDrawing(sheet, addBox);
start().catch(say);

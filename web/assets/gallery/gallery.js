// The address holds the filters, or ?set=ID.
import { fetchBooks, fetchJson } from "../api.js";
import { byId, make } from "../dom.js";
import { counted } from "../progress.js";
import { fetchSets, say } from "./client.js";
import { wallItem } from "./wall.js";

/** @typedef {{items: import("./client.js").Item[], total: number, next: string | null}} Listing */

const form = byId("filters", HTMLFormElement);
const quality = byId("quality", HTMLSelectElement);
const wall = byId("wall", HTMLUListElement);
const more = byId("more", HTMLButtonElement);
const address = new URLSearchParams(location.search);
let nextQuery = "";
let latest = 0;

function filters() {
  const entries = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  return new URLSearchParams(entries.filter(([, value]) => value));
}

/**
 * @param {string} query
 * @param {boolean} isAppended
 */
async function load(query, isAppended) {
  const own = ++latest;
  const listing = /** @type {Listing} */ (await fetchJson(`api/gallery${query}`));
  if (own !== latest) return;
  const entries = listing.items.map(wallItem);
  if (!isAppended) wall.replaceChildren();
  wall.append(...entries);
  if (isAppended) entries[0]?.querySelector("a")?.focus({ preventScroll: true });
  nextQuery = listing.next ? new URL(listing.next).search : "";
  more.hidden = !nextQuery;
  const advice = quality.value === "0" ? "" : " Lowering the quality may show some.";
  say(listing.total ? counted(listing.total, "illustration") : `No illustrations here.${advice}`);
}

function applyFilters() {
  const query = `?${filters()}`;
  if (query === location.search && latest > 0) return;
  if (latest > 0 || address.has("set")) history.replaceState(null, "", `gallery${query}`);
  document.querySelector("#sets [aria-current]")?.removeAttribute("aria-current");
  load(`${query}&limit=60`, false).catch(say);
}

/** @param {string} id */
async function showSet(id) {
  const set = /** @type {import("./client.js").NamedSet & Listing} */ (
    await fetchJson(`api/gallery/sets/${encodeURIComponent(id)}`)
  );
  document.title = `${set.name} – Platen`;
  wall.replaceChildren(...set.items.map(wallItem));
  say(`${set.name}: ${counted(set.items.length, "illustration")}. ${set.description} `);
  byId("status", HTMLParagraphElement).append(
    make("a", { href: `mirador?book=${set.id}` }, "Open in Mirador"),
    " · ",
    make("a", { href: set.manifest }, "IIIF manifest"),
  );
}

/**
 * Keeps what is chosen.
 * @param {HTMLSelectElement} select
 * @param {string[][]} choices Each a text and a value.
 */
function offer(select, choices) {
  for (const [text = "", value] of choices) {
    if (value === select.value) select.selectedOptions[0]?.replaceChildren(text);
    else select.add(new Option(text, value));
  }
}

async function offerChoices() {
  const [{ books }, kinds, sets] = await Promise.all([
    fetchBooks(1000),
    fetchJson("api/gallery/types"),
    fetchSets(),
  ]);
  const { types } = /** @type {{types: {type: string}[]}} */ (kinds);
  offer(
    byId("books", HTMLSelectElement),
    books.map(({ title, id }) => [title, id]),
  );
  offer(
    byId("types", HTMLSelectElement),
    types.map(({ type }) => [type, type]),
  );
  const links = sets.map(({ id, name }) =>
    make(
      "a",
      {
        href: `gallery?set=${id}`,
        dir: "auto",
        ariaCurrent: id === address.get("set") ? "page" : null,
      },
      name,
    ),
  );
  byId("sets", HTMLElement).replaceChildren("Sets:", ...links);
  byId("sets", HTMLElement).hidden = sets.length === 0;
}

for (const [name, value] of address) {
  const field = form.elements.namedItem(name);
  if (
    field instanceof HTMLSelectElement &&
    ![...field.options].some((each) => each.value === value)
  ) {
    field.add(new Option(value, value));
  }
  if (field instanceof HTMLSelectElement || field instanceof HTMLInputElement) field.value = value;
}
let typing = 0;
form.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(applyFilters, 200);
});
form.addEventListener("submit", (event) => event.preventDefault());
more.addEventListener("click", () => load(nextQuery, true).catch(say));

const set = address.get("set");
if (set) showSet(set).catch(say);
else applyFilters();
offerChoices().catch(say);

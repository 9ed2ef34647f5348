import { fetchJson } from "./api.js";
import { byId, make } from "./dom.js";
import { counted } from "./progress.js";

const MOST_LISTED = 100;

/** The books that nobody has signed off yet. */
export async function showAwaiting() {
  const { books, next } =
    /** @type {{books: {id: string, title: string}[], next: string | null}} */ (
      await fetchJson(`api/review?limit=${MOST_LISTED}`)
    );
  const panel = byId("awaiting", HTMLDetailsElement);
  const key = JSON.stringify(books);
  panel.hidden = books.length === 0;
  // Links that stay keep the keyboard's focus.
  if (panel.dataset.shown === key) return;
  panel.dataset.shown = key;
  const links = books.map(({ id, title }) =>
    make("li", {}, make("a", { href: `review/${id}`, dir: "auto" }, title)),
  );
  panel.replaceChildren(
    make(
      "summary",
      {},
      `Awaiting review: ${next ? "more than " : ""}${counted(books.length, "book")}`,
    ),
    make("ul", { className: "folders" }, ...links),
  );
}

// What the pages of books and collections have in common.
import { make } from "./dom.js";

/** @typedef {import("./api.js").Texts} Texts */
/** @typedef {import("./api.js").Description} Description */

/**
 * The values in the language that the reader prefers, or else in their first.
 * @param {Texts} texts
 */
function preferred(texts) {
  const primary = (/** @type {string | null} */ tag) => tag?.split("-")[0]?.toLowerCase();
  const inLanguage = navigator.languages
    .map((wanted) => texts.find(({ language }) => primary(language) === primary(wanted)))
    .find(Boolean);
  const chosen = (inLanguage ?? texts[0])?.language;
  return texts.filter(({ language }) => language === chosen || language === null);
}

/** @param {Texts} texts */
export function textOf(texts) {
  return preferred(texts)
    .map(({ text }) => text)
    .join("; ");
}

/** @param {Texts} texts */
export function inLanguage(texts) {
  const language = preferred(texts).find((each) => each.language)?.language;
  return make("bdi", language ? { lang: language } : {}, textOf(texts));
}

/** @param {import("./api.js").Reference} collection */
export function collectionLink({ id, title }) {
  return make("a", { href: `?collection=${id}` }, make("bdi", {}, title));
}

/**
 * The title, and below it the authors, the date and `extent`.
 * @param {Description} description
 * @param {string[]} extent
 */
export function headingOf({ title, authors, date }, extent) {
  const byline = [textOf(authors), textOf(date), ...extent].filter(Boolean);
  return [
    make("h2", {}, inLanguage(title)),
    make("p", { className: "byline" }, ...byline.map((part) => make("bdi", {}, part))),
  ];
}

/** @param {Description} description */
export function summaryOf({ summary }) {
  return preferred(summary).map((each) =>
    make("p", { className: "summary", dir: "auto", lang: each.language ?? "" }, each.text),
  );
}

/**
 * @param {string} url The server gives only those of HTTP and HTTPS.
 * @param {Texts} label
 */
function outwardLink(url, label) {
  return make("a", { href: url, rel: "noreferrer" }, label.length ? inLanguage(label) : url);
}

/**
 * @param {Description} description
 * @param {string} path
 */
export function factsOf(description, path) {
  const { metadata, summary, date, providers, homepages, seeAlso } = description;
  /** @type {HTMLElement[]} */
  const terms = [];
  /** @type {(label: string, ...values: Node[]) => void} */
  const add = (label, ...values) => {
    const list = values.flatMap((value, i) => (i ? ["; ", value] : [value]));
    if (values[0]?.textContent) terms.push(make("dt", {}, label), make("dd", {}, ...list));
  };
  const shownAbove = [textOf(summary), textOf(date)];
  for (const { label, values } of metadata) {
    if (!shownAbove.includes(textOf(values))) add(textOf(label), inLanguage(values));
  }
  add("Rights", inLanguage(description.rights));
  add("Attribution", inLanguage(description.attribution));
  add(
    "Provider",
    ...providers.map(({ name, homepage }) =>
      homepage ? outwardLink(homepage, name) : inLanguage(name),
    ),
  );
  add("Homepage", ...homepages.map(({ url, label }) => outwardLink(url, label)));
  add("See also", ...seeAlso.map(({ url, label }) => outwardLink(url, label)));
  add("In the library", make("bdi", {}, path));
  return make("dl", { className: "facts" }, ...terms);
}

/**
 * @param {string} url
 * @param {string} kind "Manifest" or "Collection".
 */
export function copyButton(url, kind) {
  const words = `Copy ${kind.toLowerCase()} URL`;
  const button = make("button", { type: "button", ariaLive: "polite" }, words);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(url);
      button.textContent = "Copied";
    } catch {
      // Browsers offer no clipboard to a page on plain HTTP, except from their own machine.
      const field = make("input", { value: url, readOnly: true, ariaLabel: `${kind} URL` });
      button.replaceWith(field);
      field.select();
    }
  });
  return button;
}

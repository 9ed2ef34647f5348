// The page is whole as the server sends it. This adds what needs a script.
import { fetchJson, localImage } from "../api.js";
import { byId, make } from "../dom.js";
import { fetchWriter, finderOf, say } from "./client.js";
import { offerCurating, showRemarks } from "./remarks.js";
import { wallItem } from "./wall.js";
import { offerZoom } from "./zoom.js";

/** @typedef {import("./client.js").Illustration} Illustration */

/** @param {Illustration} record */
function showFacts(record) {
  const facts = [
    ["Type", record.type],
    [
      "Size",
      record.bbox
        ? `${record.width} × ${record.height} pixels`
        : "Its place is not known, so the whole page is shown.",
    ],
    ["Quality", `${record.galleryQuality}. ${record.galleryRationale}`],
    ["Found by", finderOf(record) + (record.listed ? "" : ", which no longer finds it")],
    ["Rights", record.book.rights],
    ["Attribution", record.book.attribution],
  ];
  byId("facts", HTMLDListElement).append(
    ...facts.flatMap(([label, value]) =>
      label && value ? [make("dt", {}, label), make("dd", { dir: "auto" }, value)] : [],
    ),
  );
  Object.assign(byId("in-viewer", HTMLAnchorElement), {
    href: `mirador?iiif-content=${record.contentState}`,
    hidden: !record.bbox,
  });
  Object.assign(byId("download", HTMLAnchorElement), {
    href: localImage(record.imageUrl),
    download: `${record.id.replace(":", "-")}.jpg`,
  });
}

/** @param {Illustration} record */
function offerCitations(record) {
  /** @type {Record<string, string>} */
  const texts = {
    plain: record.citation,
    bibtex: record.bibtex,
    csl: JSON.stringify([record.csl], null, 2),
  };
  const shown = byId("citation", HTMLPreElement);
  const copy = byId("copy", HTMLButtonElement);
  const styles = byId("styles", HTMLFieldSetElement);
  styles.hidden = false;
  styles.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    shown.dataset.style = target.value;
    shown.textContent = texts[target.value] ?? "";
    copy.textContent = "Copy";
  });
  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(shown.textContent ?? "");
      copy.textContent = "Copied";
    } catch {
      // Browsers offer no clipboard to a page on plain HTTP, except from their own machine.
      getSelection()?.selectAllChildren(shown);
      copy.textContent = "Selected for you to copy";
    }
  });
}

/** @param {string} url */
function offerSharing(url) {
  const title = [...(document.querySelector("h1")?.textContent ?? "")].slice(0, 180).join("");
  const text = encodeURIComponent(`${title} ${url}`);
  const link = (/** @type {string} */ name, /** @type {string} */ href) =>
    make("a", { href, target: "_blank", rel: "noopener" }, name);
  const mastodon = link("Mastodon", `https://mastodon.social/share?text=${text}`);
  byId("share", HTMLParagraphElement).append(
    link("Bluesky", `https://bsky.app/intent/compose?text=${text}`),
    mastodon,
    link(
      "X",
      `https://x.com/intent/tweet?text=${encodeURIComponent(title)}&url=${encodeURIComponent(url)}`,
    ),
  );
  // Each reader's account is on a server of its own.
  const form = byId("mastodon", HTMLFormElement);
  const instance = byId("instance", HTMLInputElement);
  mastodon.addEventListener("click", (event) => {
    event.preventDefault();
    form.hidden = false;
    instance.select();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const host = instance.value.trim().replace(/^https?:\/\/|^.*@|\/.*$/g, "");
    open(`https://${host}/share?text=${text}`, "_blank", "noopener");
  });
}

/** @param {string} id */
async function showSimilar(id) {
  const { items } = /** @type {{items: import("./client.js").Item[]}} */ (
    await fetchJson(`api/gallery/image/${id}/similar`)
  );
  byId("wall", HTMLUListElement).append(...items.map(wallItem));
  byId("similar", HTMLElement).hidden = items.length === 0;
}

try {
  const record = /** @type {Illustration} */ (
    await fetchJson(`api/gallery/image/${document.body.dataset.id}`)
  );
  showFacts(record);
  offerCitations(record);
  offerSharing(record.url);
  const write = await fetchWriter();
  showRemarks(record, write);
  await Promise.all([
    offerZoom(record),
    showSimilar(record.id),
    write && offerCurating(record, write),
  ]);
} catch (error) {
  say(error);
}

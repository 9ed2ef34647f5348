import { byId, make } from "../dom.js";
import { thumbnail, thumbnailUrl } from "../thumbnails.js";
import { labelOf } from "./state.js";

/** @param {import("./state.js").Page} page */
function captionOf(page) {
  const facts = [
    page.type === "content" || page.type === "normal" ? "" : page.type,
    page.splitAt ? "split" : page.isSpread && "spread",
    page.isManuallyVerified && "✓ verified",
  ];
  return [
    make("b", {}, labelOf(page)),
    ` ${facts.filter(Boolean).join(", ")}`,
    make("span", { className: "reason" }, page.reasons[0]?.split(":")[0] ?? ""),
  ];
}

/** The thumbnails. They keep their places while the operator works through them. */
export class PageGrid {
  #list = byId("pages", HTMLOListElement);
  #order = byId("order", HTMLSelectElement);
  /** @type {Map<string, {button: HTMLButtonElement, caption: HTMLSpanElement}>} */
  #cards = new Map();
  #state;
  #shown = "";

  /** @param {import("./state.js").ReviewState} state */
  constructor(state) {
    this.#state = state;
    state.onChange(() => this.#show());
    this.#order.addEventListener("change", () => {
      this.#cards.clear();
      this.#shown = "";
      this.#show();
    });
  }

  /** @param {number} step */
  turn(step) {
    const ids = [...this.#cards.keys()];
    const id = ids[ids.indexOf(this.#state.pageId) + step];
    if (id) this.#state.open(id);
  }

  #layOut() {
    const pages = [...this.#state.review.pages];
    if (this.#order.value === "book") pages.sort((a, b) => a.index - b.index);
    this.#cards.clear();
    for (const { id } of pages) {
      const caption = make("span", {});
      const button = make("button", { type: "button" }, thumbnail(thumbnailUrl(id)), caption);
      button.addEventListener("click", () => this.#state.open(id));
      this.#cards.set(id, { button, caption });
    }
    this.#list.replaceChildren(
      ...[...this.#cards.values()].map(({ button }) => make("li", {}, button)),
    );
  }

  #show() {
    const { review, pageId } = this.#state;
    if (
      review.pages.length !== this.#cards.size ||
      review.pages.some(({ id }) => !this.#cards.has(id))
    )
      this.#layOut();
    for (const page of review.pages) {
      const card = this.#cards.get(page.id);
      if (!card) continue;
      card.caption.replaceChildren(...captionOf(page));
      card.button.classList.toggle("doubtful", page.reasons.length > 0);
      card.button.ariaCurrent = String(page.id === pageId);
      card.button.tabIndex = page.id === pageId ? 0 : -1;
    }
    if (pageId !== this.#shown)
      this.#cards.get(pageId)?.button.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#shown = pageId;
  }
}

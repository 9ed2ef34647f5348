import { byId, make } from "../dom.js";
import { labelOf } from "./state.js";

const type = byId("type", HTMLSelectElement);
const number = byId("number", HTMLInputElement);
const spread = byId("spread", HTMLSelectElement);
const cutAt = byId("cut-at", HTMLInputElement);
const cut = byId("cut", HTMLDivElement);
const transcribe = byId("transcribe", HTMLInputElement);
const verified = byId("verified", HTMLInputElement);

/**
 * The form for the open page. Returns its keys.
 * @param {import("./state.js").ReviewState} state
 */
export function setUpFacts(state) {
  /** @param {object} fields */
  const set = (fields) => state.decide("PATCH", `api/pages/${state.pageId}`, fields);
  /** @param {number} step */
  const neighbour = (step) =>
    state.review.pages.find(({ index }) => index === (state.page?.index ?? 0) + step)?.id;

  /** @param {import("./state.js").Page} page */
  function spreadOf(page) {
    if (page.splitAt) return "split";
    if (page.isSpreadWith) return page.isSpreadWith === neighbour(1) ? "next" : "previous";
    return page.isSpread ? "both" : "none";
  }

  /** @param {string} choice */
  function setSpread(choice) {
    const partner = { previous: neighbour(-1), next: neighbour(1) }[choice] ?? null;
    const { isSpreadWith: before, splitAt: cutBefore } = state.page ?? {};
    set({
      ...(partner !== before && { isSpreadWith: partner }),
      ...((choice === "split" || cutBefore) && { splitAt: choice === "split" ? 0.5 : null }),
      ...((choice === "both" || (choice !== "split" && spread.dataset.before === "both")) && {
        isSpread: choice === "both",
      }),
    });
  }

  let shown = "";
  state.onChange(() => {
    const { page } = state;
    if (!page) return;
    byId("facts", HTMLFieldSetElement).disabled = !state.write;
    byId("page-name", HTMLLegendElement).textContent =
      `Page ${labelOf(page)}, scan ${page.index + 1} of ${state.review.pages.length}`;
    byId("reasons", HTMLUListElement).replaceChildren(
      ...page.reasons.map((reason) => make("li", {}, reason)),
    );
    type.value = page.type ?? "";
    if (type.selectedIndex < 0) type.value = "";
    if (document.activeElement !== number || shown !== page.id) number.value = page.label ?? "";
    spread.value = spread.dataset.before = spreadOf(page);
    for (const option of spread.options)
      option.disabled =
        (option.value === "previous" && !neighbour(-1)) ||
        (option.value === "next" && !neighbour(1));
    cut.hidden = byId("cut-field", HTMLLabelElement).hidden = !page.splitAt;
    cutAt.value = String(100 * (page.splitAt ?? 0.5));
    cut.style.left = `${cutAt.value}%`;
    transcribe.checked = page.needsTranscription;
    verified.checked = page.isManuallyVerified;
    shown = page.id;
  });

  type.addEventListener("change", () => set({ type: type.value || null }));
  number.addEventListener("change", () =>
    state.decide("PATCH", `api/pages/${shown}`, { label: number.value }),
  );
  spread.addEventListener("change", () => setSpread(spread.value));
  cutAt.addEventListener("input", () => (cut.style.left = `${cutAt.value}%`));
  cutAt.addEventListener("change", () => set({ splitAt: Number(cutAt.value) / 100 }));
  transcribe.addEventListener("change", () => set({ needsTranscription: transcribe.checked }));
  verified.addEventListener("change", () => set({ isManuallyVerified: verified.checked }));

  const types = [...type.options]
    .slice(1)
    .map(({ value }, place) => [place + 1, () => set({ type: value })]);
  return {
    ...Object.fromEntries(types),
    "#": () => number.select(),
    s: () => setSpread(spread.value === "next" ? "none" : "next"),
    x: () => setSpread(spread.value === "split" ? "both" : "split"),
    t: () => transcribe.click(),
    v: () => verified.click(),
  };
}

import { serviceUrl } from "../api.js";
import { byId, make } from "../dom.js";

const LOW_CONFIDENCE = 0.7;
const WHOLE_PAGE = { x: 0, y: 0, width: 1, height: 1 };

const sheet = byId("sheet", HTMLDivElement);
const scan = byId("scan", HTMLImageElement);
const layer = byId("lines", HTMLDivElement);
const text = byId("line-text", HTMLInputElement);

/** @param {import("./state.js").Box} box */
function percentages({ x, y, width, height }) {
  return [x, y, width, height].map((share) => (100 * share).toFixed(3));
}

/**
 * @param {HTMLElement} element
 * @param {import("./state.js").Box} box
 */
function place(element, box) {
  const [left, top, width, height] = percentages(box).map((value) => `${value}%`);
  Object.assign(element.style, { position: "absolute", left, top, width, height });
  return element;
}

/**
 * Outlines what the chosen entry covers of this page, if the book's files give it.
 * @param {import("./state.js").ReviewState} state
 */
function showAreas({ article, pageId }) {
  const areas = (article?.areas ?? []).filter((area) => area.pageId === pageId);
  byId("areas", HTMLDivElement).replaceChildren(
    ...areas.map(({ bbox }) => place(make("div", {}), bbox ?? WHOLE_PAGE)),
  );
}

/**
 * @param {import("./state.js").ReviewState} state
 * @param {import("./state.js").Line} line
 * @param {number} number
 */
function boxFor(state, line, number) {
  const box = make("div", {
    role: "option",
    ariaLabel: line.text,
    title: line.text,
    ariaSelected: String(number === state.lineNumber),
  });
  const starting = state.articles.filter(
    ({ start, isGiven }) => !isGiven && start.pageId === state.pageId && start.line === number,
  );
  for (const { kind } of starting) box.classList.add("starts", kind);
  box.classList.toggle("unsure", (line.confidence ?? 1) < LOW_CONFIDENCE);
  box.classList.toggle("corrected", line.original !== null);
  if (line.bbox) {
    place(box, line.bbox);
  } else {
    box.classList.add("unplaced");
    box.textContent = line.text;
  }
  box.addEventListener("click", () => state.open(state.pageId, number));
  return box;
}

/** @param {import("./state.js").ReviewState} state */
function showScan({ page }) {
  if (!page) return;
  sheet.style.setProperty("--aspect", String(page.width / page.height));
  const side = sheet.classList.contains("zoomed") ? 3200 : 1600;
  const url = `${serviceUrl(page.id)}/full/%5E!${side},${side}/0/default.jpg`;
  // The last page must not show under this one's lines.
  if (!scan.src.includes(page.id)) scan.removeAttribute("src");
  if (scan.src !== url) scan.src = url;
}

/**
 * The scan with its lines, and the form for the chosen one. Returns their keys.
 * @param {import("./state.js").ReviewState} state
 */
export function setUpLines(state) {
  let shown = "";
  state.onChange(() => {
    showScan(state);
    showAreas(state);
    layer.replaceChildren(...state.lines.map((line, number) => boxFor(state, line, number)));
    const { line } = state;
    Object.assign(byId("line", HTMLFieldSetElement), { hidden: !line, disabled: !state.write });
    const key = line ? `${state.pageId} ${line.name} ${line.text}` : "";
    if (line && key !== shown) {
      text.value = line.text;
      const image = byId("line-image", HTMLImageElement);
      image.hidden = !line.bbox;
      if (line.bbox)
        image.src = `${serviceUrl(state.pageId)}/pct:${percentages(line.bbox)}/%5E!900,90/0/default.jpg`;
      byId("line-original", HTMLParagraphElement).textContent =
        line.original === null ? "" : `The OCR had: ${line.original}`;
      layer.children[state.lineNumber]?.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    shown = key;
  });

  byId("correction", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    text.blur();
    if (state.line)
      state.decide("PATCH", `api/pages/${state.pageId}/lines/${state.line.name}`, {
        text: text.value,
      });
  });

  function zoom() {
    sheet.classList.toggle("zoomed");
    shown = "";
    state.announce();
  }
  sheet.addEventListener("dblclick", zoom);

  /** @param {number} step */
  const choose = (step) =>
    state.open(
      state.pageId,
      Math.min(Math.max(state.lineNumber + step, 0), state.lines.length - 1),
    );
  return { arrowdown: () => choose(1), arrowup: () => choose(-1), e: () => text.focus(), z: zoom };
}

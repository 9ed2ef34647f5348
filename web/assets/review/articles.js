import { byId, make } from "../dom.js";

const list = byId("articles", HTMLOListElement);
const title = byId("title", HTMLInputElement);
const verified = byId("article-verified", HTMLInputElement);
const [split, move, merge, hide] = [
  byId("split", HTMLButtonElement),
  byId("move", HTMLButtonElement),
  byId("merge", HTMLButtonElement),
  byId("hide", HTMLButtonElement),
];

/**
 * Whether the chosen line lies in an article that the book's files give, which cannot be split.
 * @param {import("./state.js").ReviewState} state
 */
function isInGivenArticle({ articles, pageId, line }) {
  const box = line?.bbox;
  /** @param {import("./state.js").Box | null} area */
  const holdsLine = (area) =>
    !area ||
    !box ||
    (Math.abs(box.x + box.width / 2 - area.x - area.width / 2) < area.width / 2 &&
      Math.abs(box.y + box.height / 2 - area.y - area.height / 2) < area.height / 2);
  return articles.some(
    ({ kind, areas }) =>
      kind !== "issue" && areas.some((area) => area.pageId === pageId && holdsLine(area.bbox)),
  );
}

/**
 * Two sentences that say where an entry lies, and why.
 * @param {import("./state.js").Article} article
 */
function explanationOf({ isGiven, evidence, areas }) {
  if (!isGiven)
    return [
      `It starts here because ${evidence.start.join("; ")}.`,
      `It ends because ${evidence.end.join("; ")}.`,
    ];
  const labels = [...new Map(areas.map((area) => [area.pageId, area.pageLabel])).values()];
  const pages =
    labels.length > 6 ? `${labels.slice(0, 3).join(", ")}, … ${labels.at(-1)}` : labels.join(", ");
  return [
    `It is on ${labels.length > 1 ? "pages" : "page"} ${pages}, because ${evidence.start.join("; ")}.`,
    "To move, split or merge it, change the book's files.",
  ];
}

/**
 * The table of contents, and the form for the chosen entry. Returns their keys.
 * @param {import("./state.js").ReviewState} state
 */
export function setUpArticles(state) {
  const url = () => `${state.url}/articles/${state.articleId}`;
  const here = () => ({ pageId: state.pageId, line: state.line?.name });

  /** @param {import("./state.js").Article | undefined} article */
  function choose(article) {
    if (!article) return;
    state.articleId = article.id;
    state.open(article.start.pageId, article.isGiven ? -1 : article.start.line);
    list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {import("./state.js").Article} article */
  function itemFor(article) {
    const note = `${article.kind === "advertisement" ? "advertisement, " : ""}${article.isManuallyVerified ? "✓ " : ""}${article.start.pageLabel}`;
    const button = make(
      "button",
      { type: "button", ariaCurrent: String(article.id === state.articleId) },
      make("bdi", {}, article.title),
      make("small", {}, note),
    );
    button.addEventListener("click", () => choose(article));
    const item = make("li", { className: article.kind }, button);
    item.style.setProperty("--depth", String(article.depth));
    return item;
  }

  let shown = "";
  state.onChange(() => {
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(...state.articles.map(itemFor));
    const chosen = state.articles.findIndex(({ id }) => id === state.articleId);
    if (hadFocus) list.querySelectorAll("button")[chosen]?.focus();
    if (state.articles.length === 0)
      list.append(
        make(
          "li",
          { className: "hint" },
          "No articles yet. To start one, choose its first line on the scan.",
        ),
      );
    const { article } = state;
    Object.assign(byId("article", HTMLFieldSetElement), {
      hidden: !article,
      disabled: !state.write,
    });
    move.disabled = !article;
    split.hidden = isInGivenArticle(state);
    move.hidden = article ? article.isGiven : split.hidden;
    merge.hidden = !article || article.isGiven;
    hide.hidden = !article?.isGiven;
    if (!article) return;
    if (document.activeElement !== title || shown !== article.id) title.value = article.title;
    shown = article.id;
    verified.checked = article.isManuallyVerified;
    const [starts = "", ends = ""] = explanationOf(article);
    byId("starts", HTMLParagraphElement).textContent = starts;
    byId("ends", HTMLParagraphElement).textContent = ends;
    byId("export", HTMLAnchorElement).href = `${url()}/text`;
  });

  title.addEventListener("change", () =>
    state.decide("PATCH", `${state.url}/articles/${shown}`, { title: title.value }),
  );
  verified.addEventListener("change", () =>
    state.decide("PATCH", url(), { isManuallyVerified: verified.checked }),
  );
  move.addEventListener("click", () => state.decide("PATCH", url(), here()));
  merge.addEventListener("click", () => state.article && state.decide("POST", `${url()}/merge`));
  hide.addEventListener("click", () => state.decide("POST", `${url()}/hide`));
  split.addEventListener("click", () =>
    state.decide(
      "POST",
      `${state.url}/articles`,
      here(),
      (reply) => (state.articleId = /** @type {{id: string}} */ (reply).id),
    ),
  );

  /** @param {number} step */
  const step = (step) =>
    choose(
      state.articles[
        Math.max(state.articles.findIndex(({ id }) => id === state.articleId) + step, 0)
      ],
    );
  return {
    j: () => step(1),
    k: () => step(-1),
    w: () => split.hidden || split.click(),
    m: () => move.hidden || move.click(),
    g: () => merge.hidden || merge.click(),
    h: () => hide.hidden || hide.click(),
    r: () => title.select(),
    y: () => state.article && verified.click(),
  };
}

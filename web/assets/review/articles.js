import { byId, make } from "../dom.js";

const list = byId("articles", HTMLOListElement);
const title = byId("title", HTMLInputElement);
const verified = byId("article-verified", HTMLInputElement);
const [split, move, merge] = [
  byId("split", HTMLButtonElement),
  byId("move", HTMLButtonElement),
  byId("merge", HTMLButtonElement),
];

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
    state.open(article.start.pageId, article.start.line);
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
    return make("li", { className: article.kind }, button);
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
    if (!article) return;
    if (document.activeElement !== title || shown !== article.id) title.value = article.title;
    shown = article.id;
    verified.checked = article.isManuallyVerified;
    byId("starts", HTMLParagraphElement).textContent =
      `It starts here because ${article.evidence.start.join("; ")}.`;
    byId("ends", HTMLParagraphElement).textContent =
      `It ends because ${article.evidence.end.join("; ")}.`;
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
    w: () => split.click(),
    m: () => move.click(),
    g: () => merge.click(),
    r: () => title.select(),
    y: () => state.article && verified.click(),
  };
}

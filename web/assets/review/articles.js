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
 * @param {import("./desk.js").Desk} desk
 */
export function setUpArticles(desk) {
  const url = () => `${desk.url}/articles/${desk.articleId}`;
  const here = () => ({ pageId: desk.pageId, line: desk.line?.name });

  /** @param {import("./desk.js").Article | undefined} article */
  function choose(article) {
    if (!article) return;
    desk.articleId = article.id;
    desk.open(article.start.pageId, article.start.line);
    list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {import("./desk.js").Article} article */
  function itemFor(article) {
    const note = `${article.kind === "advertisement" ? "advertisement, " : ""}${article.isManuallyVerified ? "✓ " : ""}${article.start.pageLabel}`;
    const button = make(
      "button",
      { type: "button", ariaCurrent: String(article.id === desk.articleId) },
      make("bdi", {}, article.title),
      make("small", {}, note),
    );
    button.addEventListener("click", () => choose(article));
    return make("li", { className: article.kind }, button);
  }

  let shown = "";
  desk.onChange(() => {
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(...desk.articles.map(itemFor));
    const chosen = desk.articles.findIndex(({ id }) => id === desk.articleId);
    if (hadFocus) list.querySelectorAll("button")[chosen]?.focus();
    if (desk.articles.length === 0)
      list.append(
        make(
          "li",
          { className: "hint" },
          "No articles yet. To start one, choose its first line on the scan.",
        ),
      );
    const { article } = desk;
    Object.assign(byId("article", HTMLFieldSetElement), {
      hidden: !article,
      disabled: !desk.write,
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
    desk.decide("PATCH", `${desk.url}/articles/${shown}`, { title: title.value }),
  );
  verified.addEventListener("change", () =>
    desk.decide("PATCH", url(), { isManuallyVerified: verified.checked }),
  );
  move.addEventListener("click", () => desk.decide("PATCH", url(), here()));
  merge.addEventListener("click", () => desk.article && desk.decide("POST", `${url()}/merge`));
  split.addEventListener("click", () =>
    desk.decide(
      "POST",
      `${desk.url}/articles`,
      here(),
      (reply) => (desk.articleId = /** @type {{id: string}} */ (reply).id),
    ),
  );

  /** @param {number} step */
  const step = (step) =>
    choose(
      desk.articles[Math.max(desk.articles.findIndex(({ id }) => id === desk.articleId) + step, 0)],
    );
  return {
    j: () => step(1),
    k: () => step(-1),
    w: () => split.click(),
    m: () => move.click(),
    g: () => merge.click(),
    r: () => title.select(),
    y: () => desk.article && verified.click(),
  };
}

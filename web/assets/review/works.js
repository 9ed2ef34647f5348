import { byId, make } from "../dom.js";

const list = byId("works", HTMLOListElement);
const title = byId("title", HTMLInputElement);
const verified = byId("work-verified", HTMLInputElement);
const [split, move, merge] = [
  byId("split", HTMLButtonElement),
  byId("move", HTMLButtonElement),
  byId("merge", HTMLButtonElement),
];

/**
 * The table of contents, and the form for the chosen entry. Returns their keys.
 * @param {import("./desk.js").Desk} desk
 */
export function setUpWorks(desk) {
  const url = () => `${desk.url}/articles/${desk.workId}`;
  const here = () => ({ pageId: desk.pageId, line: desk.line?.name });

  /** @param {import("./desk.js").Work | undefined} work */
  function choose(work) {
    if (!work) return;
    desk.workId = work.id;
    desk.open(work.start.pageId, work.start.line);
    list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {import("./desk.js").Work} work */
  function itemFor(work) {
    const note = `${work.kind === "advertisement" ? "advertisement, " : ""}${work.is_manually_verified ? "✓ " : ""}${work.start.pageLabel}`;
    const button = make(
      "button",
      { type: "button", ariaCurrent: String(work.id === desk.workId) },
      make("bdi", {}, work.title),
      make("small", {}, note),
    );
    button.addEventListener("click", () => choose(work));
    return make("li", { className: work.kind }, button);
  }

  let shown = "";
  desk.onChange(() => {
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(...desk.works.map(itemFor));
    const chosen = desk.works.findIndex(({ id }) => id === desk.workId);
    if (hadFocus) list.querySelectorAll("button")[chosen]?.focus();
    if (desk.works.length === 0)
      list.append(
        make(
          "li",
          { className: "hint" },
          "No works yet. To start one, choose its first line on the scan.",
        ),
      );
    const { work } = desk;
    Object.assign(byId("work", HTMLFieldSetElement), { hidden: !work, disabled: !desk.write });
    move.disabled = !work;
    if (!work) return;
    if (document.activeElement !== title || shown !== work.id) title.value = work.title;
    shown = work.id;
    verified.checked = work.is_manually_verified;
    byId("starts", HTMLParagraphElement).textContent =
      `It starts here because ${work.evidence.start.join("; ")}.`;
    byId("ends", HTMLParagraphElement).textContent =
      `It ends because ${work.evidence.end.join("; ")}.`;
    byId("export", HTMLAnchorElement).href = `${url()}/text`;
  });

  title.addEventListener("change", () =>
    desk.decide("PATCH", `${desk.url}/articles/${shown}`, { title: title.value }),
  );
  verified.addEventListener("change", () =>
    desk.decide("PATCH", url(), { is_manually_verified: verified.checked }),
  );
  move.addEventListener("click", () => desk.decide("PATCH", url(), here()));
  merge.addEventListener("click", () => desk.work && desk.decide("POST", `${url()}/merge`));
  split.addEventListener("click", () =>
    desk.decide(
      "POST",
      `${desk.url}/articles`,
      here(),
      (reply) => (desk.workId = /** @type {{id: string}} */ (reply).id),
    ),
  );

  /** @param {number} step */
  const step = (step) =>
    choose(desk.works[Math.max(desk.works.findIndex(({ id }) => id === desk.workId) + step, 0)]);
  return {
    j: () => step(1),
    k: () => step(-1),
    w: () => split.click(),
    m: () => move.click(),
    g: () => merge.click(),
    r: () => title.select(),
    y: () => desk.work && verified.click(),
  };
}

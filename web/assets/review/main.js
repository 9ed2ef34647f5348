// The address holds the place: review/BOOK?page=ID.
import { byId } from "../dom.js";
import { fetchWriter, offerLogin, say } from "../gallery/client.js";
import { counted } from "../progress.js";
import { ReviewState } from "./state.js";
import { setUpFacts } from "./facts.js";
import { PageGrid } from "./page-grid.js";
import { setUpLines } from "./lines.js";
import { setUpLog } from "./log.js";
import { setUpArticles } from "./articles.js";

const bookId = location.pathname.split("/").at(-1) ?? "";
const state = new ReviewState(bookId, await fetchWriter().catch(() => null));
state.pageId = new URLSearchParams(location.search).get("page") ?? "";
const grid = new PageGrid(state);
const signOff = byId("sign-off", HTMLButtonElement);

/** @type {Record<string, () => unknown>} */
const KEYS = {
  n: () => grid.turn(1),
  arrowright: () => grid.turn(1),
  p: () => grid.turn(-1),
  arrowleft: () => grid.turn(-1),
  ...setUpFacts(state),
  ...setUpLines(state),
  ...setUpArticles(state),
  ...setUpLog(state),
};
addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (target instanceof HTMLElement && target.matches("input:not([type=checkbox]), select")) {
    if (key === "Escape" || (key === "Enter" && !target.closest("form"))) target.blur();
    return;
  }
  const action = KEYS[key.toLowerCase()];
  // Some keyboards type # with AltGr.
  if (!action || (key !== "#" && (event.ctrlKey || event.metaKey || event.altKey))) return;
  event.preventDefault();
  action();
});

state.onChange(() => {
  const { title, signedOffAt } = state.review;
  document.title = `Review of ${title} – Platen`;
  Object.assign(byId("book", HTMLAnchorElement), { href: `./?book=${bookId}`, textContent: title });
  byId("read", HTMLAnchorElement).href = `mirador?book=${bookId}&canvas=${state.pageId}`;
  signOff.textContent = signedOffAt ? "Reopen the review" : "Sign off";
  signOff.disabled = !state.write;
  const address = new URL(`review/${bookId}?page=${state.pageId}`, document.baseURI).href;
  if (address !== location.href) history.replaceState(null, "", address);
});
signOff.addEventListener("click", () =>
  state.decide("PATCH", `${state.url}/review`, { signedOff: !state.review.signedOffAt }),
);
offerLogin(state.write);

try {
  await state.load();
  const { pages, signedOffAt } = state.review;
  const doubtful = pages.filter(({ reasons }) => reasons.length > 0).length;
  say(
    signedOffAt
      ? `Signed off on ${new Date(signedOffAt).toLocaleDateString()}.`
      : `Of ${counted(pages.length, "page")}, ${doubtful || "none"} should be looked at first.`,
  );
} catch (error) {
  say(error);
}

// The address holds the place: review/BOOK?page=ID.
import { byId } from "../dom.js";
import { fetchWriter, offerLogin, say } from "../gallery/client.js";
import { counted } from "../progress.js";
import { Desk } from "./desk.js";
import { setUpFacts } from "./facts.js";
import { Field } from "./field.js";
import { setUpLines } from "./lines.js";
import { setUpLog } from "./log.js";
import { setUpArticles } from "./articles.js";

const bookId = location.pathname.split("/").at(-1) ?? "";
const desk = new Desk(bookId, await fetchWriter().catch(() => null));
desk.pageId = new URLSearchParams(location.search).get("page") ?? "";
const field = new Field(desk);
const signOff = byId("sign-off", HTMLButtonElement);

/** @type {Record<string, () => unknown>} */
const KEYS = {
  n: () => field.turn(1),
  arrowright: () => field.turn(1),
  p: () => field.turn(-1),
  arrowleft: () => field.turn(-1),
  ...setUpFacts(desk),
  ...setUpLines(desk),
  ...setUpArticles(desk),
  ...setUpLog(desk),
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

desk.onChange(() => {
  const { title, signedOffAt } = desk.review;
  document.title = `Review of ${title} – Platen`;
  Object.assign(byId("book", HTMLAnchorElement), { href: `./?book=${bookId}`, textContent: title });
  byId("read", HTMLAnchorElement).href = `mirador?book=${bookId}&canvas=${desk.pageId}`;
  signOff.textContent = signedOffAt ? "Reopen the review" : "Sign off";
  signOff.disabled = !desk.write;
  const address = new URL(`review/${bookId}?page=${desk.pageId}`, document.baseURI).href;
  if (address !== location.href) history.replaceState(null, "", address);
});
signOff.addEventListener("click", () =>
  desk.decide("PATCH", `${desk.url}/review`, { signedOff: !desk.review.signedOffAt }),
);
offerLogin(desk.write);

try {
  await desk.load();
  const { pages, signedOffAt } = desk.review;
  const doubtful = pages.filter(({ reasons }) => reasons.length > 0).length;
  say(
    signedOffAt
      ? `Signed off on ${new Date(signedOffAt).toLocaleDateString()}.`
      : `Of ${counted(pages.length, "page")}, ${doubtful || "none"} should be looked at first.`,
  );
} catch (error) {
  say(error);
}

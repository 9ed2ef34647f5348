import { make } from "./dom.js";

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * A bar with its figures, or nothing once all is done.
 * @param {import("./api.js").Tally} tally
 * @param {string} verb
 * @param {boolean} hasWork Whether any task is queued. The steps after the tiles may be turned off.
 */
export function progressOf(tally, verb, hasWork) {
  const { illustrations: pictures, text: reading } = tally;
  const isPastPictures = pictures.done + pictures.failed === 0 && reading.done > 0;
  const steps = [{ ...tally, name: "" }];
  if (hasWork && !isPastPictures) steps.push({ ...tally, ...pictures, name: " (pictures)" });
  if (hasWork) steps.push({ ...tally, ...reading, name: " (text)" });
  const step = steps.find((each) => each.done + each.failed < tally.total);
  if (!step) return [];
  const { done, failed, name } = step;
  const ended = (done + failed).toLocaleString("en");
  const text = `${verb}${name}: ${ended} of ${counted(tally.total, "page")}`;
  const bar = make("progress", { max: tally.total, value: done + failed, ariaLabel: text });
  return [bar, make("span", {}, text)];
}

/** @param {import("./api.js").Book} book */
export function bookProgress({ indexing }) {
  const verb = { running: "Indexing", cancelled: "Stopped" }[indexing.status] ?? "Waiting";
  return progressOf(indexing, verb, ["queued", "running"].includes(indexing.status));
}

/** @param {import("./api.js").Problem[]} problems */
export function problemList(problems) {
  const items = problems.map(({ source, cause }) =>
    make("li", {}, make("bdi", { className: "source" }, source || "The library"), `: ${cause}`),
  );
  return make("ul", {}, ...items);
}

/**
 * Calls `refresh` every two seconds while the page is in view.
 * @param {() => Promise<unknown>} refresh Resolves to false when there is no more need.
 */
export function keepFresh(refresh) {
  setTimeout(async () => {
    // A server that is restarting is asked again.
    const outcome = document.hidden || (await refresh().catch(() => true));
    if (outcome !== false) keepFresh(refresh);
  }, 2000);
}

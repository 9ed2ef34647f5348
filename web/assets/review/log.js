import { byId, make } from "../dom.js";
import { say } from "../gallery/client.js";

const undo = byId("undo", HTMLButtonElement);
const older = byId("older", HTMLButtonElement);
const MOST_DECISIONS = 1000;

/**
 * The decisions, and undoing them. Returns its key.
 * @param {import("./desk.js").Desk} desk
 */
export function setUpLog(desk) {
  /** @param {number} id */
  const takeBack = (id) => desk.decide("POST", `${desk.url}/decisions/${id}/undo`);
  const latest = () => desk.decisions.find(({ undoes, undoneBy }) => !undoes && !undoneBy);

  /** @param {import("./desk.js").Decision} decision */
  function itemFor({ id, time, summary, undoneBy }) {
    const when = new Date(time).toLocaleString(undefined, {
      dateStyle: "short",
      timeStyle: "short",
    });
    const item = make(
      "li",
      {},
      make(
        undoneBy ? "s" : "span",
        {},
        make("time", { dateTime: time }, when),
        " ",
        make("bdi", {}, summary),
      ),
    );
    if (undoneBy || !desk.write) return item;
    const button = make("button", { type: "button", ariaLabel: `Undo: ${summary}` }, "Undo");
    button.addEventListener("click", () => takeBack(id));
    item.append(button);
    return item;
  }

  desk.onChange(() => {
    byId("log", HTMLOListElement).replaceChildren(...desk.decisions.map(itemFor));
    undo.disabled = !desk.write || !latest();
    older.hidden =
      (desk.decisions.at(-1)?.id ?? 1) === 1 || desk.decisionsWanted === MOST_DECISIONS;
  });
  older.addEventListener("click", () => {
    desk.decisionsWanted = Math.min(desk.decisionsWanted + 100, MOST_DECISIONS);
    desk.load().catch(say);
  });

  // Which is the latest is known only when the changes before it have gone out.
  const undoLatest = () =>
    desk.enqueue(async () => {
      const decision = latest();
      if (!decision) return;
      await desk.write?.("POST", `${desk.url}/decisions/${decision.id}/undo`);
      await desk.load();
      say(`Undone: ${decision.summary}.`);
    });
  undo.addEventListener("click", undoLatest);
  return { u: undoLatest };
}

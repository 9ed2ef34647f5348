import { byId, make } from "../dom.js";
import { say } from "../gallery/client.js";

const undo = byId("undo", HTMLButtonElement);
const older = byId("older", HTMLButtonElement);
const MOST_DECISIONS = 1000;

/**
 * The decisions, and undoing them. Returns its key.
 * @param {import("./state.js").ReviewState} state
 */
export function setUpLog(state) {
  /** @param {number} id */
  const takeBack = (id) => state.decide("POST", `${state.url}/decisions/${id}/undo`);
  const latest = () => state.decisions.find(({ undoes, undoneBy }) => !undoes && !undoneBy);

  /** @param {import("./state.js").Decision} decision */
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
    if (undoneBy || !state.write) return item;
    const button = make("button", { type: "button", ariaLabel: `Undo: ${summary}` }, "Undo");
    button.addEventListener("click", () => takeBack(id));
    item.append(button);
    return item;
  }

  state.onChange(() => {
    byId("log", HTMLOListElement).replaceChildren(...state.decisions.map(itemFor));
    undo.disabled = !state.write || !latest();
    older.hidden =
      (state.decisions.at(-1)?.id ?? 1) === 1 || state.decisionsWanted === MOST_DECISIONS;
  });
  older.addEventListener("click", () => {
    state.decisionsWanted = Math.min(state.decisionsWanted + 100, MOST_DECISIONS);
    state.load().catch(say);
  });

  // Which is the latest is known only when the changes before it have gone out.
  const undoLatest = () =>
    state.enqueue(async () => {
      const decision = latest();
      if (!decision) return;
      await state.write?.("POST", `${state.url}/decisions/${decision.id}/undo`);
      await state.load();
      say(`Undone: ${decision.summary}.`);
    });
  undo.addEventListener("click", undoLatest);
  return { u: undoLatest };
}

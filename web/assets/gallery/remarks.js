// An illustration's notes and links, and the operator's forms for them and for sets.
import { byId, make } from "../dom.js";
import { fetchSets, say } from "./client.js";

/**
 * @typedef {import("./client.js").Illustration} Illustration
 * @typedef {import("./client.js").Writer} Writer
 */

/**
 * @param {Illustration} record
 * @param {Writer | null} write
 */
export function showRemarks(record, write) {
  const entry = (/** @type {string} */ path, /** @type {Node | string} */ content) => {
    const item = make("li", { dir: "auto" }, content);
    if (!write) return item;
    const remove = make("button", { type: "button" }, "Remove");
    remove.addEventListener("click", () =>
      write("DELETE", `api/gallery/image/${record.id}/${path}`).then(
        (changed) => showRemarks(/** @type {Illustration} */ (changed), write),
        say,
      ),
    );
    item.append(" ", remove);
    return item;
  };
  byId("remarks", HTMLUListElement).replaceChildren(
    ...record.links.map(({ number, label, uri }) =>
      entry(`links/${number}`, make("a", { href: uri, rel: "noopener" }, label)),
    ),
    ...record.notes.map(({ number, text }) => entry(`notes/${number}`, text)),
  );
}

/**
 * @param {string} id Of a form.
 * @param {(fields: Record<string, FormDataEntryValue>) => Promise<string>} send Gives what to say.
 */
function onSubmit(id, send) {
  const form = byId(id, HTMLFormElement);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    try {
      say(await send(Object.fromEntries(new FormData(form))));
      form.reset();
    } catch (error) {
      say(error);
    }
  });
}

/**
 * @param {Illustration} record
 * @param {Writer} write
 */
export async function offerCurating(record, write) {
  const { id, bookId, pageId } = record;
  byId("review", HTMLAnchorElement).href = `gallery/review?book=${bookId}&page=${pageId}`;
  for (const kind of ["note", "link"]) {
    onSubmit(`add-${kind}`, async (fields) => {
      const changed = await write("POST", `api/gallery/image/${id}/${kind}s`, fields);
      showRemarks(/** @type {Illustration} */ (changed), write);
      return `The ${kind} is added.`;
    });
  }
  onSubmit("add-to-set", async (fields) => {
    const name = String(fields.name).trim();
    const set = (await fetchSets()).find((each) => each.name === name);
    if (set) await write("POST", `api/gallery/sets/${set.id}/items`, { id });
    else await write("POST", "api/gallery/sets", { name, items: [id] });
    return `It is in the set “${name}”.`;
  });
  byId("curating", HTMLElement).hidden = false;
  byId("set-names", HTMLDataListElement).append(
    ...(await fetchSets()).map(({ name }) => new Option(name)),
  );
}

import { fetchJson, Refusal } from "../api.js";
import { byId } from "../dom.js";
import { BoxView } from "./boxes.js";
import { finderOf, say } from "./client.js";

/** @typedef {import("./client.js").Illustration} Illustration */

export const MIDDLE = { x: 0.25, y: 0.3, width: 0.5, height: 0.3 };
const MODERATE = 0.4;
const FIELDS = /** @type {const} */ (["description", "type", "galleryQuality", "featured"]);

/** One illustration under review: its box on the page, and its form. Each change is saved at once. */
export class Entry {
  #record;
  #write;
  #card;
  #form;
  #box;
  /** Changes go one after another, since each needs the revision of the last. */
  #saving = Promise.resolve();
  #waiting = 0;

  /**
   * @param {Illustration} record
   * @param {import("./client.js").Writer | null} write
   */
  constructor(record, write) {
    this.#record = record;
    this.#write = write;
    const pattern = byId("card", HTMLTemplateElement).content.children[0];
    this.#card = byId("cards", HTMLOListElement).appendChild(
      /** @type {HTMLElement} */ (pattern?.cloneNode(true)),
    );
    this.#form = /** @type {HTMLFormElement} */ (this.#card.querySelector("form"));
    const name = String(record.detectionIndex);
    this.#box = new BoxView(
      byId("sheet", HTMLDivElement),
      name,
      write && ((bbox) => this.#save({ bbox })),
    );
    Object.assign(this.#form.querySelector("a") ?? {}, {
      href: `gallery/image/${record.id}`,
      textContent: `Illustration ${name}`,
    });
    for (const field of this.#form.elements) field.toggleAttribute("disabled", !write);
    this.#show([...FIELDS]);
    this.#listen();
  }

  select() {
    this.#box.element.focus();
  }

  remove() {
    this.#card.remove();
    this.#box.element.remove();
  }

  /** @param {string} name */
  #field(name) {
    return /** @type {HTMLInputElement} */ (this.#form.elements.namedItem(name));
  }

  #listen() {
    const { element } = this.#box;
    element.addEventListener("focus", () => this.#card.classList.add("selected"));
    element.addEventListener("blur", () => this.#card.classList.remove("selected"));
    if (!this.#write) return;
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    for (const name of FIELDS) {
      const field = this.#field(name);
      const isText = name === "description" || name === "type";
      field.addEventListener("change", () => {
        if (!field.reportValidity()) return;
        if (name === "galleryQuality") this.#save({ [name]: field.valueAsNumber });
        else this.#save({ [name]: isText ? field.value : JSON.parse(field.value) });
      });
    }
    this.#field("place").addEventListener("click", () => this.#save({ bbox: MIDDLE }));
    this.#field("delete").addEventListener("click", () => this.#delete());
    element.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
      if (ctrlKey || metaKey || altKey) return;
      if (key === "Delete" || key === "Backspace") this.#delete();
      const featured = { f: true, x: false }[key.toLowerCase()];
      if (featured !== undefined)
        this.#save({ featured: this.#record.featured === featured ? null : featured });
    });
  }

  /** @param {string[]} fields Those to fill. Others may hold what is being typed. */
  #show(fields) {
    const record = this.#record;
    for (const name of FIELDS.filter((each) => fields.includes(each)))
      this.#field(name).value = String(record[name]);
    this.#form.querySelector("small")?.replaceChildren(`found by ${finderOf(record)}`);
    this.#field("place").hidden = Boolean(record.bbox);
    this.#box.element.hidden = !record.bbox;
    this.#box.element.classList.toggle(
      "unshown",
      !(record.featured ?? record.galleryQuality >= MODERATE),
    );
    if (record.bbox && this.#waiting === 0) this.#box.show(record.bbox);
  }

  /** @param {Partial<Illustration>} change */
  #save(change) {
    this.#send("PATCH", change, (changed) => {
      this.#record = /** @type {Illustration} */ (changed);
      this.#show(["featured"]);
      say("Saved.");
    });
  }

  #delete() {
    if (!confirm("Delete this illustration for good? Its address will say that it is gone."))
      return;
    this.#send("DELETE", undefined, () => {
      this.remove();
      say("Deleted.");
    });
  }

  /**
   * @param {string} method
   * @param {Partial<Illustration> | undefined} change
   * @param {(reply: unknown) => void} onDone
   */
  #send(method, change, onDone) {
    const url = `api/gallery/image/${this.#record.id}`;
    ++this.#waiting;
    this.#saving = this.#saving
      .then(async () => {
        try {
          onDone(
            await this.#write?.(method, url, change, this.#record.revision).finally(
              () => --this.#waiting,
            ),
          );
        } catch (error) {
          if (!(error instanceof Refusal) || error.status !== 412) throw error;
          this.#record = /** @type {Illustration} */ (await fetchJson(url));
          this.#show([...FIELDS]);
          const typed = change?.description ?? change?.type;
          throw new Error(
            `Not saved: somebody else has changed this, and theirs is now shown.${typed ? ` Yours was: ${typed}` : ""}`,
            { cause: error },
          );
        }
      })
      .catch(say);
  }
}

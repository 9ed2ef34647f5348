import { fetchJson, messageOf } from "./api.js";
import { byId, make } from "./dom.js";
import { counted, problemList } from "./progress.js";

/** @typedef {import("./api.js").Job} Job */

/** The files that could not be indexed, with a way for the operator to try them again. */
export class Problems {
  #panel = byId("problems", HTMLDetailsElement);
  #shown = "";

  /** @param {import("./api.js").Problem[]} ofLibrary */
  async refresh(ofLibrary) {
    const listing = /** @type {{jobs: (Job & {type: string})[], next: string | null}} */ (
      await fetchJson("api/jobs?status=failed")
    );
    const jobs = listing.jobs.filter((job) => job.type !== "scan");
    const key = JSON.stringify([jobs, ofLibrary]);
    if (key === this.#shown) return;
    this.#shown = key;

    const listed = [...ofLibrary, ...jobs.flatMap((job) => job.errors)];
    const count = jobs.reduce((sum, job) => sum + job.failed, ofLibrary.length);
    const heading = `${listing.next ? "At least " : ""}${counted(count, "problem")} with files`;
    this.#panel.hidden = count === 0;
    this.#panel.replaceChildren(make("summary", {}, heading), problemList(listed));
    if (count > listed.length) this.#panel.append(make("p", {}, "Each book's page has the rest."));
    if (jobs.length > 0) await this.#offerRetry(jobs);
  }

  /** @param {Job[]} jobs */
  async #offerRetry(jobs) {
    const { csrfToken } = /** @type {{csrfToken: string | null}} */ (
      await fetchJson("api/session")
    );
    if (!csrfToken) return;
    const button = make("button", { type: "button" }, "Try again");
    button.addEventListener("click", async () => {
      button.disabled = true;
      this.#shown = "";
      try {
        const options = { method: "POST", headers: { "X-CSRF-Token": csrfToken } };
        for (const { id } of jobs) await fetchJson(`api/jobs/${id}/retry`, options);
        button.textContent = "Queued";
      } catch (error) {
        button.replaceWith(make("p", { role: "alert" }, messageOf(error)));
      }
    });
    this.#panel.append(button);
  }
}

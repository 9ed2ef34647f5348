import { fetchJson, messageOf, nameOf, Refusal, serviceUrl } from "./api.js";
import { byId } from "./dom.js";

const ZOOM_STEP = 1.6;

/** One image in OpenSeadragon, over the whole window. */
export class Viewer {
  dialog = byId("viewer", HTMLDialogElement);

  #problem = byId("viewer-problem", HTMLParagraphElement);
  /** @type {OpenSeadragon.Viewer | undefined} */
  #zoomer;
  #id = "";

  constructor() {
    /** @type {Record<string, (viewport: OpenSeadragon.Viewport) => void>} */
    const actions = {
      "viewer-zoom-in": (viewport) => viewport.zoomBy(ZOOM_STEP).applyConstraints(),
      "viewer-zoom-out": (viewport) => viewport.zoomBy(1 / ZOOM_STEP).applyConstraints(),
      "viewer-fit": (viewport) => viewport.goHome(),
      "viewer-rotate": (viewport) => viewport.setRotation(viewport.getRotation() + 90),
    };
    for (const [id, action] of Object.entries(actions)) {
      byId(id, HTMLButtonElement).addEventListener("click", () => {
        if (this.#zoomer) action(this.#zoomer.viewport);
      });
    }
  }

  /**
   * @param {string} id
   * @param {string} caption
   */
  async show(id, caption) {
    this.#id = id;
    const service = serviceUrl(id);
    const size = byId("viewer-size", HTMLSpanElement);
    const download = byId("viewer-download", HTMLAnchorElement);
    byId("viewer-name", HTMLHeadingElement).textContent = caption;
    byId("viewer-info", HTMLAnchorElement).href = `${service}/info.json`;
    download.href = `${service}/full/max/0/default.jpg`;
    download.download = `${nameOf(id).replace(/\.[^.]*$/, "")}.jpg`;
    size.textContent = "";
    this.#problem.hidden = true;
    if (!this.dialog.open) this.dialog.showModal();

    this.#zoomer ??= this.#makeZoomer();
    this.#zoomer.close();
    try {
      const info = /** @type {{width: number, height: number}} */ (
        await fetchJson(`${service}/info.json`)
      );
      if (this.#id !== id) return;
      size.textContent = `${info.width} × ${info.height} pixels`;
      this.#zoomer.viewport.setRotation(0, true);
      // The id in info.json is the public address, which an operator's browser may not reach.
      this.#zoomer.open({ tileSource: { ...info, id: service } });
    } catch (error) {
      // That refusal holds info.json, and no sentence.
      const isClosed = error instanceof Refusal && error.status === 401;
      if (this.#id === id)
        this.#report(
          isClosed
            ? "This image is restricted: its book's page leads to the login or the terms."
            : messageOf(error),
        );
    }
  }

  hide() {
    this.#id = "";
    this.#zoomer?.close();
    this.dialog.close();
  }

  #makeZoomer() {
    const zoomer = OpenSeadragon({
      element: byId("viewer-stage", HTMLDivElement),
      showNavigationControl: false,
      maxZoomPixelRatio: 3,
      tileRetryMax: 2,
      tileRetryDelay: 1000,
    });
    zoomer.addHandler("tile-load-failed", async ({ tile, maxReached }) => {
      if (!maxReached) return;
      // An image element keeps no error text, so ask once more for the server's sentence.
      const id = this.#id;
      const cause = await fetch(tile.getUrl()).then(
        (response) => (response.ok ? "" : response.text()),
        messageOf,
      );
      if (this.#id === id) this.#report(cause || "A part of the image did not load.");
    });
    return zoomer;
  }

  /** @param {string} message */
  #report(message) {
    this.#problem.textContent = message;
    this.#problem.hidden = false;
  }
}

import { fetchJson, serviceUrl } from "../api.js";
import { byId } from "../dom.js";

const ZOOM_STEP = 1.6;

/**
 * Puts the page's own tiles, clipped to the box, in the place of the still picture.
 * @param {import("./client.js").Item} item
 */
export async function offerZoom({ pageId, bbox }) {
  const service = serviceUrl(pageId);
  const info = /** @type {{width: number, height: number}} */ (
    await fetchJson(`${service}/info.json`)
  );
  const { x, y, width, height } = bbox ?? { x: 0, y: 0, width: 1, height: 1 };
  const region = new OpenSeadragon.Rect(
    x * info.width,
    y * info.height,
    width * info.width,
    height * info.height,
  );
  const zoomer = OpenSeadragon({
    element: byId("stage", HTMLDivElement),
    showNavigationControl: false,
    maxZoomPixelRatio: 3,
    visibilityRatio: 1,
  });
  zoomer.open({ tileSource: { ...info, id: service }, clip: region });
  await new Promise((resolve) => zoomer.addOnceHandler("open", resolve));
  const page = zoomer.world.getItemAt(0);
  page.addOnceHandler("fully-loaded-change", () => byId("still", HTMLImageElement).remove());

  const whole = byId("whole", HTMLButtonElement);
  const { viewport } = zoomer;
  const actions = {
    "zoom-in": () => viewport.zoomBy(ZOOM_STEP).applyConstraints(),
    "zoom-out": () => viewport.zoomBy(1 / ZOOM_STEP).applyConstraints(),
    fit: () => viewport.goHome(),
    whole() {
      const isWhole = whole.ariaPressed !== "true";
      whole.ariaPressed = String(isWhole);
      page.setClip(isWhole ? null : region);
      viewport.goHome();
    },
  };
  for (const [id, action] of Object.entries(actions))
    byId(id, HTMLButtonElement).addEventListener("click", action);
  whole.hidden = !bbox;
  byId("zooming", HTMLParagraphElement).hidden = false;
}

import { serviceUrl } from "./api.js";
import { make } from "./dom.js";

const USUAL_SIDE = 300;

/**
 * For an image that may be in no book yet. With ^ the box may be larger than the image.
 * @param {string} id
 * @param {number} [most] Pixels on the longer side.
 */
export function thumbnailUrl(id, most = USUAL_SIDE) {
  const side = Math.min(most, USUAL_SIDE);
  return `${serviceUrl(id)}/full/%5E!${side},${side}/0/default.jpg`;
}

/** @param {string} src */
export function thumbnail(src) {
  const picture = make("img", { loading: "lazy", alt: "", src });
  picture.addEventListener("error", () => {
    picture.replaceWith(make("span", { className: "unreadable" }, "Cannot be shown"));
  });
  return picture;
}

/**
 * A list item that opens the image in the viewer.
 * @param {string} id
 * @param {string} caption
 * @param {string} [src]
 */
export function imageLink(id, caption, src = thumbnailUrl(id)) {
  return make("li", {}, make("a", { href: `#${id}` }, thumbnail(src), make("bdi", {}, caption)));
}

import { serviceUrl } from "./api.js";
import { make } from "./dom.js";

/**
 * @param {string} id
 * @param {string} [query]
 */
export function thumbnail(id, query = "") {
  // With ^ the box may be larger than the image, whatever the server's settings.
  const src = `${serviceUrl(id)}/full/%5E!300,300/0/default.jpg${query}`;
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
 */
export function imageLink(id, caption) {
  return make("li", {}, make("a", { href: `#${id}` }, thumbnail(id), make("bdi", {}, caption)));
}

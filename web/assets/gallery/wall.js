import { localImage } from "../api.js";
import { make } from "../dom.js";

/** @param {import("./client.js").Item} item */
export function wallItem(item) {
  const page = `${item.year ? `${item.year}, ` : ""}page ${item.pageLabel}`;
  const link = make(
    "a",
    { href: `gallery/image/${item.id}` },
    make("img", { loading: "lazy", alt: "", src: localImage(item.thumbnailUrl) }),
    make("bdi", {}, item.description || item.bookTitle),
    make("small", {}, item.description ? `${item.bookTitle}, ${page}` : page),
  );
  const entry = make("li", {}, link);
  const aspect = Math.min(Math.max(item.width / item.height, 0.6), 2.5);
  entry.style.setProperty("--aspect", aspect.toFixed(3));
  return entry;
}

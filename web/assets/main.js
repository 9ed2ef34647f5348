// The address holds the state: ?book=ID, ?collection=ID, ?folder=ID or ?q=WORDS, and #IMAGE-ID. So
// each view can be bookmarked and sent.
import { fetchJson, nameOf } from "./api.js";
import { BookView } from "./book.js";
import { CollectionView } from "./collection.js";
import { byId } from "./dom.js";
import { Folder } from "./folder.js";
import { showHits } from "./search.js";
import { Shelf } from "./shelf.js";
import { Viewer } from "./viewer.js";

/** The images that the viewer pages through. */
async function openView() {
  const book = /[?&]book=([^&]+)/.exec(location.search)?.[1];
  if (book) return BookView.open(book);
  const collection = /[?&]collection=([^&]+)/.exec(location.search)?.[1];
  if (collection) {
    const members = new CollectionView(collection);
    await members.showMore();
    return members;
  }
  const folder = /[?&]folder=([^&]*)/.exec(location.search)?.[1];
  const files = new Folder(folder ?? "");
  if (folder) document.title = `${nameOf(folder)} – Platen`;
  const query = new URLSearchParams(location.search).get("q");
  if (query) {
    void showHits(query);
    return files;
  }
  // Until the catalogue has books, the files stand in for them.
  if (folder !== undefined || !(await new Shelf(() => files.hide()).open())) void files.loadMore();
  return files;
}

const view = await openView();
const pageTitle = document.title;
const viewer = new Viewer();
const previous = byId("viewer-previous", HTMLButtonElement);
const next = byId("viewer-next", HTMLButtonElement);

function currentImage() {
  return location.hash.slice(1);
}

/**
 * The id of the image before or after the open one, if it is listed.
 * @param {number} step
 */
function neighbour(step) {
  const index = view.images.indexOf(currentImage());
  return index < 0 ? undefined : view.images[index + step];
}

function updateButtons() {
  previous.disabled = !neighbour(-1);
  next.disabled = !neighbour(1);
}

async function followAddress() {
  const id = currentImage();
  document.title = id ? `${view.captionOf(id)} – Platen` : pageTitle;
  if (!id) {
    viewer.hide();
    return;
  }
  updateButtons();
  await viewer.show(id, view.captionOf(id));
  // A link may name an image far down the list. In a large library, give up on its neighbours.
  for (let pages = 0; pages < 20 && !neighbour(1) && !view.complete; pages++) {
    if (!(await view.loadMore())) break;
  }
  updateButtons();
}

/** @param {number} step */
function turn(step) {
  const id = neighbour(step);
  if (id) location.replace(`#${id}`);
}

previous.addEventListener("click", () => turn(-1));
next.addEventListener("click", () => turn(1));
byId("viewer-close", HTMLButtonElement).addEventListener("click", () => viewer.hide());
viewer.dialog.addEventListener("close", () => {
  if (!currentImage() || viewer.dialog.open) return;
  history.pushState(null, "", location.pathname + location.search);
  void followAddress();
});
addEventListener("keydown", (event) => {
  if (event.key === "PageUp") turn(-1);
  if (event.key === "PageDown") turn(1);
});
addEventListener("hashchange", () => void followAddress());

void followAddress();

const session = /** @type {{isOperator: boolean}} */ (await fetchJson("api/session"));
byId("log-out", HTMLAnchorElement).hidden = !session.isOperator;

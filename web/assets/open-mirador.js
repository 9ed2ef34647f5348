import { followAccess } from "./mirador-access.js";
import { book, canvasIndex, escapeAt, manifestUrl, query, region } from "./reader.js";

/**
 * @param {string} _url
 * @param {{annotationJson?: object, searchJson?: object}} action
 */
function keepTextAsText(_url, action) {
  escapeAt(action.annotationJson, ["value", "chars"]);
  escapeAt(action.searchJson, ["chars", "before", "match", "after"]);
}

/** @param {number[]} box */
function viewOf([x = 0, y = 0, width = 1, height = 1]) {
  // Zoom is one over the width in view. The bars take about 220 pixels of the height.
  const shape = innerWidth / Math.max(innerHeight - 220, 100);
  return { x: x + width / 2, y: y + height / 2, zoom: 0.9 / Math.max(width, height * shape) };
}

// A collection has no panel of annotations.
const firstPanel = book ? "annotations" : "info";

const { store } = Mirador.viewer({
  id: "reader",
  annotations: {
    filteredMotivations: ["supplementing", "sc:painting", "commenting", "oa:commenting"],
  },
  requests: { postprocessors: [keepTextAsText] },
  window: {
    allowClose: false,
    allowFullscreen: true,
    allowMaximize: false,
    sideBarOpen: innerWidth > 700 && !region,
    defaultSidebarPanelWidth: 340,
    sideBarPanel: query ? "search" : firstPanel,
  },
  windows: [
    {
      id: "book",
      manifestId: manifestUrl,
      canvasIndex,
      ...(region && { view: "single", initialViewerConfig: viewOf(region) }),
      switchCanvasOnSearch: !query,
      thumbnailNavigationPosition: "far-bottom",
    },
  ],
  workspace: { showZoomControls: true, type: "single" },
  workspaceControlPanel: { enabled: false },
});

if (book && !book.startsWith("set-")) void followAccess(store, "book", book);

// The query is typed in as a reader would. With its own defaultSearchQuery, Mirador 4.0 searches twice
// at once and fails.
const watcher = new MutationObserver(() => {
  const field = document.querySelector("form input[role=combobox]");
  if (!(field instanceof HTMLInputElement)) return;
  watcher.disconnect();
  setTimeout(() => {
    Reflect.set(HTMLInputElement.prototype, "value", query, field); // Past React's own setter.
    field.dispatchEvent(new Event("input", { bubbles: true }));
    setTimeout(() => field.form?.requestSubmit());
  });
});
if (query) watcher.observe(document.body, { childList: true, subtree: true });

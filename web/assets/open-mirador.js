import { canvasIndex, escapeAt, manifestUrl, query } from "./reader.js";

/**
 * @param {string} _url
 * @param {{annotationJson?: object, searchJson?: object}} action
 */
function keepTextAsText(_url, action) {
  escapeAt(action.annotationJson, ["value", "chars"]);
  escapeAt(action.searchJson, ["chars", "before", "match", "after"]);
}

Mirador.viewer({
  id: "reader",
  annotations: { filteredMotivations: ["supplementing", "sc:painting"] },
  requests: { postprocessors: [keepTextAsText] },
  window: {
    allowClose: false,
    allowFullscreen: true,
    allowMaximize: false,
    sideBarOpen: innerWidth > 700,
    defaultSidebarPanelWidth: 340,
    sideBarPanel: query ? "search" : "annotations",
  },
  windows: [
    {
      manifestId: manifestUrl,
      canvasIndex,
      switchCanvasOnSearch: !query,
      thumbnailNavigationPosition: "far-bottom",
    },
  ],
  workspace: { showZoomControls: true, type: "single" },
  workspaceControlPanel: { enabled: false },
});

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

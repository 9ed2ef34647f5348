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
      defaultSearchQuery: query || undefined,
      switchCanvasOnSearch: true,
      thumbnailNavigationPosition: "far-bottom",
    },
  ],
  workspace: { showZoomControls: true },
  workspaceControlPanel: { enabled: false },
});

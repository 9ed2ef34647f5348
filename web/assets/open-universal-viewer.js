import { canvasIndex, manifestUrl, query, region } from "./reader.js";

const viewer = UV.init("reader", {
  iiifManifestId: manifestUrl,
  canvasIndex,
  xywh: region?.join(","),
  highlight: query || undefined,
  embedded: true,
});
// A region is one of a single page, not of an opening.
viewer.on("configure", ({ cb }) =>
  cb({ options: { searchWithinEnabled: true, ...(region && { pagingEnabled: false }) } }),
);

// It escapes the title, and then shows the escapes.
new MutationObserver(() => {
  const title = document.querySelector(".centerPanel .title");
  if (!title?.textContent?.includes("&lt;")) return;
  title.textContent = title.textContent.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
}).observe(document.body, { childList: true, subtree: true });

import { canvasIndex, manifestUrl, query } from "./reader.js";

const viewer = UV.init("reader", {
  iiifManifestId: manifestUrl,
  canvasIndex,
  highlight: query || undefined,
  embedded: true,
});
viewer.on("configure", ({ cb }) => cb({ options: { searchWithinEnabled: true } }));

// It escapes the title, and then shows the escapes.
new MutationObserver(() => {
  const title = document.querySelector(".centerPanel .title");
  if (!title?.textContent?.includes("&lt;")) return;
  title.textContent = title.textContent.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
}).observe(document.body, { childList: true, subtree: true });

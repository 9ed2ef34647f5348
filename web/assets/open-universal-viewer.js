import { canvasIndex, manifestUrl, query } from "./reader.js";

const viewer = UV.init("reader", {
  iiifManifestId: manifestUrl,
  canvasIndex,
  highlight: query || undefined,
  embedded: true,
});
viewer.on("configure", ({ cb }) => cb({ options: { searchWithinEnabled: true } }));

// The viewer of an exported book. It uses relative addresses, so it works wherever the folder is.

/** @typedef {{label: Record<string, string[]>}} Labelled */

/**
 * In its first language.
 * @param {Labelled} resource
 */
function labelOf({ label }) {
  return Object.values(label)[0]?.join(" ") ?? "";
}

const response = await fetch("manifest.json");
const manifest = /** @type {Labelled & {items: (Labelled & {id: string})[]}} */ (
  await response.json()
);
const chooser = /** @type {HTMLSelectElement} */ (document.querySelector("select"));
const viewer = OpenSeadragon({
  element: /** @type {HTMLElement} */ (document.querySelector("main")),
  showNavigationControl: false,
});

document.title = labelOf(manifest);
document.querySelector("h1")?.replaceChildren(document.title);
for (const canvas of manifest.items) {
  // This viewer shows no openings, so it needs no blank canvases.
  if (/~(blank|spacer)$/.test(canvas.id)) continue;
  chooser.append(new Option(labelOf(canvas), canvas.id.split("/").at(-1)));
}

async function show() {
  const page = chooser.value;
  history.replaceState(null, "", `#${page}`);
  const id = new URL(`iiif/${page}`, document.baseURI).href;
  const info = /** @type {object} */ (await (await fetch(`${id}/info.json`)).json());
  if (chooser.value === page) viewer.open({ tileSource: { ...info, id } });
}

for (const [button, step] of Object.entries({ previous: -1, next: 1 })) {
  document.getElementById(button)?.addEventListener("click", () => {
    if (!chooser.options.item(chooser.selectedIndex + step)) return;
    chooser.selectedIndex += step;
    void show();
  });
}
chooser.addEventListener("change", () => void show());
chooser.value = location.hash.slice(1);
chooser.selectedIndex = Math.max(chooser.selectedIndex, 0);
await show();

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, describe, it } from "node:test";
import { PROGRAM, eventually, startBrowser, startServer, visit } from "./harness.js";
import { BLUE, RED, drawn, writeMaster } from "./pictures.js";

/** For each viewer, the labels of the canvases that it shows side by side. */
const VIEWERS = {
  async mirador(page) {
    const current = (await page.locator(".mirador-canvas-label").textContent()).split(" • ")[1];
    const has = page.getByText(current, { exact: true });
    return page.locator(".mirador-thumbnail-nav-canvas", { has }).locator("> div");
  },
  "universal-viewer": (page) => page.locator(".thumb.selected .label"),
};

describe("collections and openings", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state] = [join(folder, "library"), join(folder, "state")];
  let server;
  let browser;
  let books;
  let height = 300;

  function put(path, text) {
    const file = join(library, path);
    mkdirSync(dirname(file), { recursive: true });
    if (text === undefined) writeMaster(file, 200, (height += 2), RED, BLUE);
    else writeFileSync(file, text);
  }

  async function index() {
    execFileSync(PROGRAM, ["index", library, "--state", state, "--steps", "tiles"]);
    server ??= await startServer(library, state, {}, ["--no-index"]);
    const listed = (await (await fetch(`${server.url}api/books`)).json()).books;
    books = Object.fromEntries(listed.map((book) => [book.path, book]));
  }

  before(async () => {
    const labels = ["Cover", "1r", "1v", "2r", "Map", "2v", "3r"];
    const leaves = labels.map((label, i) => {
      put(`codex/${i}.jp2`);
      const type = label === "Map" ? "<pageType>Foldout</pageType>" : "";
      return `<page leafNum="${i}"><pageNumber>${label}</pageNumber>${type}</page>`;
    });
    put("codex/codex_scandata.xml", `<book>${leaves.join("")}</book>`);
    for (const volume of ["I", "V", "IX"]) put(`botany/flora/${volume}/1.jp2`);
    await index();
    browser = await startBrowser();
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function assertOpening(viewer, query, expected) {
    const { page, problems } = await visit(browser, `${server.url}${viewer}?${query}`);
    const shown = async () =>
      (await (await VIEWERS[viewer](page)).allTextContents()).map((label) => label.trim());
    await eventually(async () => (await shown()).length > 0);
    assert.deepEqual(await shown(), expected, query);
    await drawn(page, ".openseadragon-canvas", RED, BLUE, 0.6);
    // Mirador complains of a book without text.
    assert.deepEqual(
      problems.filter((problem) => !problem.startsWith("MUI")),
      [],
    );
    await page.close();
  }

  for (const viewer of Object.keys(VIEWERS)) {
    for (const version of [2, 3]) {
      it(`${viewer} pairs the folios rightly, from version ${version}`, async () => {
        const book = `book=${books.codex.id}&version=${version}`;
        await assertOpening(viewer, `${book}&canvas=1`, ["[no image]", "1r"]);
        await assertOpening(viewer, `${book}&canvas=5`, ["2v", "3r"]);
      });
    }
  }

  it("lead from the home page to a volume, and back", async () => {
    const { page, problems } = await visit(browser, server.url);
    await page.getByRole("navigation", { name: "Collections" }).getByText("botany").click();
    await page.getByRole("link", { name: "flora 3 volumes" }).click();
    await page.getByRole("heading", { name: "flora" }).waitFor();
    assert.deepEqual(await page.locator("#books .title").allTextContents(), ["I", "V", "IX"]);
    await page.locator("#books").getByText("IX").click();
    await page.locator("#book").getByRole("link", { name: "flora" }).click();
    await page.getByRole("navigation", { name: "Collections above" }).getByText("botany").click();
    await page.getByRole("heading", { name: "botany" }).waitFor();
    assert.deepEqual(problems, []);
  });

  it("a book that starts on the left shows its first two leaves together", async () => {
    const leaves = ["LEFT", "RIGHT", "LEFT"].map((hand, i) => {
      put(`left/${i}.jp2`);
      return `<page leafNum="${i}"><handSide>${hand}</handSide></page>`;
    });
    put("left/left_scandata.xml", `<book>${leaves.join("")}</book>`);
    await index();
    for (const viewer of Object.keys(VIEWERS)) {
      await assertOpening(viewer, `book=${books.left.id}`, ["[1]", "[2]"]);
    }
  });

  it("a divided book shows its collection, and a cited page still opens", async () => {
    for (const name of ["mill", "weir"]) put(`photos/${name}.jp2`);
    await index();
    const { id, url } = books.photos;
    const weir = (await (await fetch(url)).json()).pages[1].id;
    put("photos/book.toml", 'title = "River views"\nobjects = "files"');
    await index();

    const { page } = await visit(browser, `${server.url}?book=${id}`);
    await page.locator("#collection").getByRole("heading", { name: "River views" }).waitFor();
    assert.equal(await page.locator("#books li").count(), 2);
    for (const viewer of Object.keys(VIEWERS)) {
      await page.goto(`${server.url}${viewer}?book=${id}`);
      if (viewer === "mirador") await page.getByRole("button", { name: "Show collection" }).click();
      await page.getByText("mill").filter({ visible: true }).first().waitFor();
      await page.goto(`${server.url}${viewer}?book=${id}&canvas=${weir}`);
      await page.getByText("weir").filter({ visible: true }).first().waitFor();
      await drawn(page, ".openseadragon-canvas", RED, BLUE);
    }
  });
});

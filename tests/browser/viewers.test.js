import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { eventually, PROGRAM, startBrowser, startServer, visit } from "./harness.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TITLE = 'Birds <script>alert(1)</script> & "Co"';

/** Runs in the page: the box around a canvas's pixels of one kind, in the window's coordinates. */
function boxOf([selector, kind]) {
  const tests = {
    ink: (red, alpha) => alpha > 200 && red < 120,
    paint: (_, alpha) => alpha > 0,
  };
  for (const canvas of document.querySelectorAll(selector)) {
    const { width, height } = canvas;
    if (width * height === 0) continue;
    const copy = new OffscreenCanvas(width, height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const pixels = copy.getImageData(0, 0, width, height).data;
    const place = canvas.getBoundingClientRect();
    const box = [Infinity, Infinity, 0, 0];
    // The pages lie side by side, and the left one has the word.
    for (let at = 0; at < width * height; at++) {
      const [x, y] = [at % width, Math.floor(at / width)];
      if (x > width / 2 || !tests[kind](pixels[4 * at], pixels[4 * at + 3])) continue;
      const [left, top] = [place.x + x, place.y + y];
      box.splice(0, 4, Math.min(box[0], left), Math.min(box[1], top), Math.max(box[2], left), top);
    }
    if (box[2] > 0) return box;
  }
  return null;
}

/** The page's text starts 50 from the left and is 177 high. "heron" runs from 146 to 266. */
async function isOverHeron(page, highlight) {
  const [left, top, , bottom] =
    (await page.evaluate(boxOf, [".openseadragon-canvas canvas", "ink"])) ?? [];
  const scale = (bottom - top) / 177;
  const expected = [left + 96 * scale, top - 8 * scale, left + 216 * scale];
  return (
    highlight !== null &&
    expected.every((value, i) => Math.abs(highlight[i] - value) < 12 * scale + 2)
  );
}

describe("the bundled viewers", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state] = [join(folder, "library"), join(folder, "state")];
  let server;
  let browser;
  let book;

  before(async () => {
    execFileSync("python3", ["-m", "tests.browser.sample_book", join(library, "birds")], {
      cwd: ROOT,
    });
    execFileSync(PROGRAM, ["index", library, "--state", state]);
    server = await startServer(library, state, {}, ["--no-index"]);
    browser = await startBrowser();
    [book] = (await (await fetch(`${server.url}api/books`)).json()).books;
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function assertClean({ page, loaded, problems }) {
    await page.waitForLoadState("networkidle");
    const isOurs = (url) => url.startsWith(server.url) || /^(blob|data):/.test(url);
    assert.deepEqual(
      loaded.filter((url) => !isOurs(url)),
      [],
    );
    assert.deepEqual(problems, []);
    await page.close();
  }

  const thumbnailsLoad = (page, selector) =>
    page.waitForFunction(
      (images) =>
        [...document.querySelectorAll(images)].filter((img) => img.naturalWidth).length === 3,
      selector,
    );
  const paintedByMirador = (page) =>
    page.evaluate(boxOf, [".openseadragon-canvas > div > canvas", "paint"]);

  for (const version of [2, 3]) {
    it(`Mirador shows the lines and highlights a hit, from version ${version}`, async () => {
      const visited = await visit(
        browser,
        `${server.url}mirador?book=${book.id}&version=${version}`,
      );
      const { page } = visited;
      await page.getByRole("heading", { name: TITLE }).first().waitFor();
      await page.getByText("A title page").waitFor();
      await thumbnailsLoad(page, "img[src*='/iiif/']");
      await page.getByRole("button", { name: "Next item" }).click();
      await page.getByText("shallow <b>water</b> all day").waitFor();
      await page.getByText("<script>alert(1)</script> & more").waitFor();

      await page.getByRole("tab", { name: "Search" }).click();
      await page.getByRole("combobox").fill("Héron");
      await page.keyboard.press("Enter");
      await page.getByText("1 of 1").first().waitFor();
      await eventually(async () => isOverHeron(page, await paintedByMirador(page)));
      await assertClean(visited);
    });

    it(`Universal Viewer highlights a hit, from version ${version}`, async () => {
      const url = `${server.url}universal-viewer?book=${book.id}&version=${version}&canvas=1`;
      const visited = await visit(browser, url);
      const { page } = visited;
      await page.locator(".centerPanel").getByText(TITLE).waitFor();
      await thumbnailsLoad(page, ".thumb img");
      await page.locator("#searchWithinInput").fill("heron");
      await page.keyboard.press("Enter");
      await eventually(async () => {
        const box = await page.locator(".annotationRect").first().boundingBox();
        return isOverHeron(page, box && [box.x, box.y, box.x + box.width]);
      });
      assert.equal(await page.locator("#reader i:text('Ann'), #reader img[src=x]").count(), 0);
      await assertClean(visited);
    });
  }

  it("are reached from a book's page, and from a hit on the home page", async () => {
    const visited = await visit(browser, `${server.url}?book=${book.id}`);
    const { page } = visited;
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.getByRole("button", { name: "Copy manifest URL" }).click();
    await page.getByText("Copied").waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), book.manifest);
    assert.equal(await page.getByRole("link", { name: /^Open in/ }).count(), 2);

    await page.getByRole("searchbox").fill("her*");
    await page.keyboard.press("Enter");
    await page.getByText("shallow <b>water</b>").waitFor();
    await page.waitForFunction(() => document.querySelector(".hits img")?.naturalHeight === 67);
    await page.getByRole("link", { name: TITLE }).click();
    await eventually(async () => isOverHeron(page, await paintedByMirador(page)));
    await assertClean(visited);
  });
});

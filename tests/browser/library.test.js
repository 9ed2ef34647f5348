import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { startBrowser, startServer, visit } from "./harness.js";
import { BLUE, RED, drawn, writeMaster } from "./pictures.js";

const ODD_NAME = `<img src=x onerror=alert(1)> 100% #é+"'.jp2`;

describe("the library page", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const library = join(folder, "library");
  let server;
  let browser;

  before(async () => {
    mkdirSync(join(library, "book"), { recursive: true });
    writeMaster(join(library, "book/1.jp2"), 2081, 3238, RED, BLUE);
    writeMaster(join(library, "book", ODD_NAME), 90, 64, BLUE, RED);
    server = await startServer(library, join(folder, "state"), {}, ["--no-index"]);
    browser = await startBrowser();
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  it("opens a clicked image in OpenSeadragon and zooms to full resolution", async () => {
    const { page, loaded, problems } = await visit(browser, server.url);
    await page.getByRole("link", { name: "1.jp2" }).click();
    await drawn(page, "#viewer-stage", RED, BLUE);
    const fullResolution = page.waitForResponse(/,512,512\/512,512\/0\/default\.jpg$/);
    for (let step = 0; step < 4; step++) await page.getByLabel("Zoom in").click();
    await fullResolution;
    await drawn(page, "#viewer-stage", RED, BLUE);
    await page.waitForLoadState("networkidle");
    assert.deepEqual(problems, []);
    assert.ok(loaded.every((url) => url.startsWith(server.url) || url.startsWith("blob:")));
  });

  it("shows any file name as text, turns pages, and keeps its place in the address", async () => {
    const { page, problems } = await visit(browser, `${server.url}#book%2F1.jp2`);
    await drawn(page, "#viewer-stage", RED, BLUE);
    await page.getByRole("button", { name: "Next" }).click();
    await drawn(page, "#viewer-stage", BLUE, RED);
    await page.reload();
    await drawn(page, "#viewer-stage", BLUE, RED);
    assert.equal(await page.locator("#viewer-name").textContent(), `book/${ODD_NAME}`);
    await page.keyboard.press("Escape");
    await page.waitForURL(server.url);
    assert.deepEqual(await page.locator(".images a").allTextContents(), ["1.jp2", ODD_NAME]);
    assert.deepEqual(problems, []);
  });

  it("lists a long folder as the reader scrolls, and says why an image is broken", async () => {
    mkdirSync(join(library, "long"));
    const whole = join(library, "book", ODD_NAME);
    writeFileSync(join(library, "long/0.jp2"), readFileSync(whole).subarray(0, 200));
    for (let n = 1; n <= 130; n++) copyFileSync(whole, join(library, `long/${n}.jp2`));
    const { page } = await visit(browser, `${server.url}?folder=long`);
    await page.getByRole("link", { name: "99.jp2" }).scrollIntoViewIfNeeded();
    await page.getByRole("link", { name: "130.jp2" }).waitFor();
    assert.equal(await page.locator(".images a").count(), 131);
    await page.getByText("Cannot be shown").click();
    assert.match(await page.getByRole("alert").textContent(), /long\/0\.jp2.*truncated/);
  });

  it("works under a prefix, with a public address that is not the browser's", async () => {
    const other = await startServer(join(library, "book"), join(folder, "other state"), {
      PLATEN_SERVER_PREFIX: "/scans",
      PLATEN_SERVER_PUBLIC_URL: `${server.url}elsewhere`,
    });
    try {
      const { page, problems } = await visit(browser, other.url);
      await page.getByRole("link", { name: "2 pages" }).click();
      await page.getByRole("link", { name: "[1]" }).click();
      await drawn(page, "#viewer-stage", RED, BLUE);
      assert.deepEqual(problems, []);
    } finally {
      await other.stop();
    }
  });
});

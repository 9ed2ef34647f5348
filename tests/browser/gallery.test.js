import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { eventually, PROGRAM, startBrowser, startServer, visit } from "./harness.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const WORDS = 'A <img src=x onerror="alert(1)"> mill & "weir"';
const SETTINGS = {
  PLATEN_ADMIN_TOKEN: "the-token",
  PLATEN_TEXT_SOURCES: "",
  PLATEN_INDEX_SETTLE_SECONDS: "0",
  PLATEN_SERVER_PREFIX: "/scans",
};

describe("the gallery", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state] = [join(folder, "library"), join(folder, "state")];
  const index = () =>
    execFileSync(PROGRAM, ["index", library, "--state", state], {
      env: { ...process.env, ...SETTINGS },
    });
  const get = async (path) => (await fetch(new URL(path, server.url))).json();
  const write = (method, path, body) =>
    fetch(server.url + path, {
      method,
      headers: { Authorization: "Bearer the-token" },
      body: JSON.stringify(body),
    });
  let server;
  let browser;

  before(async () => {
    execFileSync("python3", ["-m", "tests.browser.sample_plates", join(library, "rivers")], {
      cwd: ROOT,
    });
    index();
    server = await startServer(library, state, SETTINGS, ["--no-index"]);
    browser = await startBrowser();
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function review() {
    const visited = await visit(browser, `${server.url}gallery/review`);
    await visited.page.getByLabel("operator's token").fill("the-token");
    await visited.page.keyboard.press("Enter");
    await visited.page.locator(".box [data-corner]").first().waitFor();
    return visited;
  }

  /** Between two places on the page, each as shares of its width and height. */
  async function drag(page, from, to) {
    const { x, y, width, height } = await page.locator("#sheet").boundingBox();
    await page.mouse.move(x + from[0] * width, y + from[1] * height);
    await page.mouse.down();
    await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 3 });
    await page.mouse.up();
  }

  async function firstHas(box) {
    const { bbox } = (await get("api/gallery")).items[0];
    return Object.values(bbox).every((value, i) => Math.abs(value - box[i]) < 0.004);
  }

  it("shows a drawn box first, whose citation outlasts a restart, a renaming and detection", async () => {
    const { page, problems } = await review();
    await page.keyboard.press("n");
    await page.getByText("0 illustrations on this page").waitFor();
    await drag(page, [0.6, 0.5], [0.2, 0.2]);
    await eventually(() => firstHas([0.2, 0.2, 0.4, 0.3]));
    await page.getByLabel("Description").waitFor();
    await drag(page, [0.4, 0.4], [0.5, 0.5]);
    await drag(page, [0.7, 0.6], [0.8, 0.7]);
    await eventually(() => firstHas([0.3, 0.3, 0.5, 0.4]));
    await page.getByLabel("Description").fill(WORDS);
    await page.keyboard.press("Tab");
    await eventually(async () => (await get("api/gallery")).items[0].description === WORDS);

    await page.goto(`${server.url}gallery`);
    await page.locator("#wall a").first().getByText(WORDS).click();
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.getByRole("button", { name: "Copy" }).click();
    const citation = await page.evaluate(() => navigator.clipboard.readText());
    assert.ok(citation.startsWith(`${WORDS}. In rivers, page [2]. `));
    await page.locator("#still").waitFor({ state: "detached" });

    const listen = `127.0.0.1:${new URL(server.url).port}`;
    await server.stop();
    renameSync(join(library, "rivers"), join(library, "streams"));
    index();
    server = await startServer(library, state, SETTINGS, ["--no-index"], listen);
    const job = await (
      await write("POST", "api/extract-images", { bookId: (await get("api/books")).books[0].id })
    ).json();
    index();
    assert.equal((await get(job.url)).done, 3);
    await page.goto(citation.split(" ").at(-1));
    assert.equal(await page.locator("h1").textContent(), WORDS);
    await page.getByText("streams, page [2]", { exact: true }).waitFor();
    await page.locator("#still").waitFor({ state: "detached" });
    assert.ok(await firstHas([0.3, 0.3, 0.5, 0.4]));
    assert.deepEqual(problems, []);
  });

  it("is curated by keyboard, and says when somebody else was quicker", async () => {
    const { page } = await review();
    await page.keyboard.press("b");
    await page.locator(".box:focus").waitFor();
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Shift+ArrowDown");
    await eventually(() => firstHas([0.255, 0.3, 0.5, 0.305]));
    const { id } = (await get("api/gallery")).items[0];
    await page.keyboard.press("x");
    await eventually(async () => (await get(`api/gallery/image/${id}`)).featured === false);

    await write("PATCH", `api/gallery/image/${id}`, { description: "Theirs" });
    await page.getByLabel("Description").last().fill("Mine");
    await page.keyboard.press("Tab");
    await page.getByText(/Not saved.*Yours was: Mine/).waitFor();
    assert.equal(await page.getByLabel("Description").last().inputValue(), "Theirs");

    page.on("dialog", (dialog) => dialog.accept());
    await page.locator(".box").last().press("Delete");
    await page.getByText("Deleted.").waitFor();
    await page.goto(`${server.url}gallery/image/${id}`);
    await page.getByRole("link", { name: "Read the page on which it stood" }).waitFor();
  });

  it("lowers the quality, and leads to similar pictures and to sets", async () => {
    const [first] = (await get("api/gallery?q=illustration")).items.filter((item) => item.model);
    await write("PATCH", `api/gallery/image/${first.id}`, {
      gallery_quality: 0.5,
      description: "Hills",
    });
    const { page, problems } = await review();
    await page.setViewportSize({ width: 360, height: 700 });
    await page.goto(`${server.url}gallery?q=hills`);
    await page.getByText("No illustrations here").waitFor();
    await page.getByLabel("Quality").selectOption("0.4");
    await page.getByText("Hills").click();
    await page.locator("#similar a").waitFor();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
    await page.getByLabel("BibTeX").check();
    await page.getByText("title = {{Hills}}").waitFor();
    await page.getByLabel("Note", { exact: true }).fill(WORDS);
    await page.keyboard.press("Enter");
    await page.locator("#remarks").getByText(WORDS).waitFor();
    await page.getByLabel("Set, old or new").fill("Views");
    await page.keyboard.press("Enter");
    await page.getByText("It is in the set").waitFor();
    await page.locator("#still").waitFor({ state: "detached" });

    await page.goto(`${server.url}gallery`);
    await page.getByRole("link", { name: "Views" }).click();
    const crop = page.waitForResponse((response) => response.url() === first.imageUrl);
    await page.getByRole("link", { name: "Open in Mirador" }).click();
    await crop;
    assert.deepEqual(problems, []);
  });

  it("opens Mirador at the region, with the annotation", async () => {
    const [book] = (await get("api/books")).books;
    const pageId = (await get(book.url)).pages[2].id;
    const bbox = { x: 0.25, y: 0.85 / 1.4, width: 0.5, height: 0.25 };
    const record = await (
      await write("POST", `api/pages/${pageId}/detections`, { bbox, description: WORDS })
    ).json();
    const { page, problems } = await visit(browser, record.contentStateUrl);
    // The woodcut's frame then stands near the top and the bottom of the view.
    await eventually(() =>
      page.evaluate(() => {
        const canvas = document.querySelector(".openseadragon-canvas canvas");
        if (!canvas?.width) return false;
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        const isRuled = (y) =>
          copy
            .getImageData(canvas.width / 2 - 200, y, 400, 1)
            .data.every((value, i) => (i % 4 === 3 ? value > 200 : value < 110));
        const rules = [...Array(canvas.height).keys()].filter(isRuled);
        return rules[0] < 0.12 * canvas.height && rules.at(-1) > 0.8 * canvas.height;
      }),
    );
    await page.goto(record.pageUrl);
    await page.getByText(`[illustration] ${WORDS}`).last().waitFor();
    assert.deepEqual(problems, []);
  });
});

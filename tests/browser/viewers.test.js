import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { eventually, PROGRAM, startBrowser, startServer, visit } from "./harness.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TOKEN = "a-token-for-the-operator-of-this-test";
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
    for (const name of ["fish & eels/sea/cod", "fish & eels/sea/ling", "fish & eels/pike"]) {
      mkdirSync(join(library, name), { recursive: true });
      writeFileSync(
        join(library, name, "1.png"),
        Buffer.concat([readFileSync(join(library, "birds/0.png")), Buffer.from(name)]),
      );
      writeFileSync(join(library, name, "1.txt"), name);
    }
    execFileSync(PROGRAM, ["index", library, "--state", state]);
    server = await startServer(library, state, { PLATEN_ADMIN_TOKEN: TOKEN }, ["--no-index"]);
    browser = await startBrowser();
    const { books } = await (await fetch(`${server.url}api/books`)).json();
    book = books.find(({ path }) => path === "birds");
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

  describe("with a content state", () => {
    const encode = (state) =>
      Buffer.from(encodeURIComponent(JSON.stringify(state))).toString("base64url");
    const annotation = (target) =>
      encode({ type: "Annotation", motivation: "contentState", target });
    const open = (viewer, state) => visit(browser, `${server.url}${viewer}?iiif-content=${state}`);
    const json = async (url) => (await fetch(url)).json();
    const sea = (version) =>
      `${server.url}presentation/${version}/collection/${encodeURIComponent("fish & eels/sea")}`;

    /** What a viewer would be given. The page has its scripts emptied, so none starts. */
    async function viewFor(page, state) {
      await page.goto("about:blank");
      await page.goto(`${server.url}mirador?iiif-content=${state}`);
      return page.evaluate(async (url) => {
        const { manifestUrl, canvasIndex, region } = await import(url);
        return [manifestUrl, canvasIndex, region?.join(",")];
      }, `${server.url}assets/reader.js`);
    }

    it("understand each form of it", async () => {
      const { manifest } = book;
      const inVersion2 = manifest.replace("/presentation/3/", "/presentation/2/");
      const canvas = (await json(manifest)).items[1];
      const [line] = (await json(canvas.annotations[0].id)).items;
      const started = await fetch(`${server.url}api/books/${book.id}/articles`, {
        method: "POST",
        headers: { Authorization: `Bearer ${TOKEN}`, "Content-Type": "application/json" },
        body: JSON.stringify({ pageId: canvas.id.split("/").at(-1), title: "Herons" }),
      });
      assert.ok(started.ok, await started.text());
      const range = (await json(manifest)).structures.at(-1);
      const partOf = [{ id: manifest, type: "Manifest" }];
      const selector = { type: "FragmentSelector", value: "xywh=percent:10,10,50,50" };
      const cases = [
        [manifest, manifest],
        [encodeURIComponent(inVersion2), inVersion2],
        [manifest.replace(server.url, "https://another.name/prefix/"), manifest],
        [encode(partOf[0]), manifest],
        [encode({ "@id": inVersion2, "@type": "sc:Manifest" }), inVersion2],
        [encodeURIComponent(JSON.stringify(partOf[0])), manifest],
        [annotation(manifest), manifest],
        [sea(3), sea(3)],
        [encodeURIComponent(sea(2)), sea(2)],
        [annotation({ id: sea(3), type: "Collection" }), sea(3)],
        [canvas.id, manifest, 1],
        [range.id, manifest, 1],
        [range.id.replace("/presentation/3/", "/presentation/2/"), inVersion2, 1],
        [`${canvas.id}#xywh=1,2,3,4`, manifest, 1, "1,2,3,4"],
        [line.id, manifest, 1, line.target.split("xywh=")[1]],
        [annotation([{ id: `${canvas.id}#xywh=pixel:1,2,3,4`, partOf }]), manifest, 1, "1,2,3,4"],
        [
          annotation({ source: { id: canvas.id, partOf }, selector }),
          manifest,
          1,
          "120,80,600,400",
        ],
      ];
      const page = await browser.newPage();
      await page.route(/assets.*mirador/, (route) =>
        route.fulfill({ contentType: "text/javascript", body: "" }),
      );
      for (const [state, url, index = 0, region] of cases) {
        assert.deepEqual(await viewFor(page, state), [url, index, region], state);
      }
      await page.close();
    });

    for (const viewer of ["mirador", "universal-viewer"]) {
      it(`${viewer} opens a manifest's URL, and a collection`, async () => {
        const first = await open(viewer, book.manifest);
        await thumbnailsLoad(
          first.page,
          viewer === "mirador" ? "img[src*='/iiif/']" : ".thumb img",
        );
        await assertClean(first);

        const second = await open(viewer, sea(3));
        if (viewer === "mirador")
          await second.page.getByRole("button", { name: "Show collection" }).click();
        await second.page
          .getByText("ling", { exact: true })
          .filter({ visible: true })
          .first()
          .waitFor();
        assert.equal(await second.page.getByText("pike").count(), 0);
        await assertClean(second);
      });

      it(`${viewer} goes to a region`, async () => {
        const canvas = (await json(book.manifest)).items[2];
        // Around "else". Its line is at the top of the page, and has to come to the middle.
        const visited = await open(viewer, annotation(`${canvas.id}#xywh=235,45,110,55`));
        await eventually(async () => {
          const box = await visited.page.evaluate(boxOf, [".openseadragon-canvas canvas", "ink"]);
          const view = await visited.page.locator(".openseadragon-canvas").first().boundingBox();
          return box !== null && Math.abs((box[1] + box[3]) / 2 - view.y - view.height / 2) < 40;
        });
        await assertClean(visited);
      });

      it(`${viewer} says why it cannot be opened, and loads nothing from elsewhere`, async () => {
        const cases = [
          [
            `${server.url.replace("127.0.0.1", "localhost")}<b>x</b>/manifest.json`,
            /only this server's books.*<b>x/,
          ],
          ["no state", /neither a URL nor/],
          [`${server.url}presentation/canvas/unknown`, /cannot be opened. \w/],
        ];
        for (const [state, cause] of cases) {
          const { page, loaded, problems } = await open(viewer, encodeURIComponent(state));
          assert.match(await page.getByRole("alert").innerText(), cause);
          assert.ok(
            loaded.every((url) => url.startsWith(server.url) && !url.includes("/collection")),
          );
          assert.ok(problems.every((text) => !/^(\d+|failed) http:..localhost/.test(text)));
          await page.close();
        }
      });
    }
  });
});

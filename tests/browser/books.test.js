import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { PROGRAM, startBrowser, startServer, visit } from "./harness.js";
import { BLUE, RED, drawn, writeMaster } from "./pictures.js";

const TITLE = `<img src=x onerror=alert(1)> & "Co"`;
const QUICK = { PLATEN_INDEX_SETTLE_SECONDS: "0", PLATEN_INDEX_RESCAN_SECONDS: "1" };

describe("the books", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state] = [join(folder, "library"), join(folder, "state")];
  let server;
  let browser;

  before(async () => {
    mkdirSync(library);
    server = await startServer(library, state, { ...QUICK, PLATEN_ADMIN_TOKEN: "secret" });
    browser = await startBrowser();
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  it("appear with their covers and progress, and open page by page", async () => {
    const { page, problems } = await visit(browser, server.url);
    await page.getByText("There are no images here").waitFor();
    const book = join(folder, "book");
    mkdirSync(book);
    writeMaster(join(book, "1.jp2"), 1200, 1600, RED, BLUE);
    writeMaster(join(book, "2.jp2"), 600, 800, BLUE, RED);
    writeFileSync(join(book, "book.toml"), `title = '${TITLE}'\nauthor = "Ann"\nyear = 1851`);
    execFileSync("mv", [book, library]);

    const card = page.getByRole("link", { name: TITLE });
    await card.getByText("Ann, 1851").waitFor();
    await page.waitForFunction(() => document.querySelector("#books img").naturalWidth === 225);
    await page.getByRole("progressbar").first().waitFor({ state: "detached" });
    await card.click();
    await page.getByRole("heading", { name: TITLE }).waitFor();
    await page.getByRole("link", { name: "[1]" }).click();
    await drawn(page, "#viewer-stage", RED, BLUE);
    await page.getByRole("button", { name: "Next" }).click();
    await drawn(page, "#viewer-stage", BLUE, RED);
    assert.deepEqual(problems, []);
  });

  it("show how far a stopped job has come", async () => {
    const other = join(folder, "other state");
    execFileSync(PROGRAM, ["index", library, "--state", other]);
    const idle = await startServer(library, other, { PLATEN_ADMIN_TOKEN: "a" }, ["--no-index"]);
    try {
      const { page } = await visit(browser, idle.url);
      const [{ id }] = (await (await page.request.get(`${idle.url}api/books`)).json()).books;
      const data = { type: "tiles", book_id: id };
      await page.request.post(`${idle.url}api/jobs`, {
        data,
        headers: { Authorization: "Bearer a" },
      });
      await page.getByRole("progressbar", { name: "Waiting: 0 of 2 pages" }).waitFor();
    } finally {
      await idle.stop();
    }
  });

  it("name their problems, which only the operator can retry", async () => {
    writeFileSync(join(library, "<b>.pdf"), "no PDF");
    const { page, problems } = await visit(browser, server.url);
    await page.getByText("1 problem with files").click();
    await page.getByText("<b>.pdf: the file is not a PDF").waitFor();
    assert.equal(await page.getByRole("button", { name: "Try again" }).count(), 0);

    await page.goto(`${server.url}login?token=secret`);
    await page.getByText("1 problem with files").click();
    const retried = page.waitForResponse(/retry$/);
    await page.getByRole("button", { name: "Try again" }).click();
    assert.equal((await retried).status(), 200);
    assert.deepEqual(problems, []);
  });

  it("can be exported to a plain web server", async () => {
    const site = join(folder, "site");
    execFileSync(PROGRAM, ["pack", "export", "book", site, "--state", state]);
    const command = ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1"];
    const files = spawn("python3", command, { cwd: site, stdio: ["ignore", "pipe", "ignore"] });
    try {
      let said = "";
      while (!said.includes("...")) said += (await once(files.stdout, "data"))[0];
      const { page, loaded, problems } = await visit(browser, /http:[^)]*/.exec(said)[0]);
      await page.getByRole("heading", { name: TITLE }).waitFor();
      await drawn(page, "main", RED, BLUE);
      const zoomed = page.waitForResponse(/,512,512\/512,512\//);
      await page.locator("main").dblclick();
      await zoomed;
      await page.getByRole("button", { name: "Next" }).click();
      await drawn(page, "main", BLUE, RED);
      assert.ok(loaded.every((url) => new URL(url).hostname === "127.0.0.1"));
      assert.deepEqual(problems, []);
    } finally {
      files.kill();
    }
  });
});

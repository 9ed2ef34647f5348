import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { eventually, PROGRAM, startBrowser, startServer, visit } from "./harness.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TITLE = 'Herons <img src=x> & "Co"';

describe("a journal from the Internet Archive", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state] = [join(folder, "library"), join(folder, "state")];
  const platen = (...words) => execFileSync(PROGRAM, [...words, "--state", state]).toString();
  const get = async (path) => (await fetch(new URL(path, server.url))).json();
  const articles = async () => (await get(`api/books/${book.id}/articles`)).articles;
  const hits = async (word) => (await get(`api/search?q=${word}`)).total;
  let works;
  let server;
  let browser;
  let book;

  before(async () => {
    works = JSON.parse(
      execFileSync("python3", ["-m", "tests.browser.sample_journal", library], { cwd: ROOT }),
    );
    platen("index", library);
    server = await startServer(library, state);
    browser = await startBrowser();
    book = await get(`api/books/${(await get("api/books")).books[0].id}`);
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function review() {
    const token = readFileSync(join(state, "token"), "utf8").trim();
    const visited = await visit(browser, `${server.url}login?token=${token}`);
    await visited.page.getByText("Awaiting review: 1 book").click();
    await visited.page.locator("#awaiting").getByRole("link", { name: "The Heron" }).click();
    await visited.page.getByText("should be looked at first").waitFor();
    return visited;
  }

  const said = (page, text) => page.getByRole("status").getByText(text).waitFor();

  it("is compared with a Tesseract candidate, which is then activated", async () => {
    const ids = (await articles()).map(({ id }) => id);
    assert.deepEqual(
      (await articles()).map(({ title }) => title),
      works.map(({ title }) => title),
    );
    platen("pack", "create", book.id, "--ocr", "tesseract");
    const report = join(folder, "report.html");
    assert.match(
      platen("pack", "compare", book.id, "--html", report),
      /- .*barbour.*\n {2}\+ .*harbour/,
    );
    const { page, problems } = await visit(browser, pathToFileURL(report).href);
    await page.locator("del", { hasText: "barbour" }).first().scrollIntoViewIfNeeded();
    await page.waitForFunction(() => document.querySelector(".lines img").naturalWidth > 0);
    assert.deepEqual(problems, []);
    await page.close();

    assert.equal(await hits("harbour"), 0);
    platen("pack", "activate", book.id);
    assert.ok((await hits("harbour")) > 0);
    assert.deepEqual(
      (await articles()).map(({ id }) => id),
      ids,
    );
  });

  it("has a boundary and a line corrected, which outlast a rollback", async () => {
    const { page, problems } = await review();
    const second = (await articles())[1];
    await page.locator("#articles button").nth(2).click();
    await page.getByText("It starts here because the line scores").waitFor();
    await page
      .locator("#lines > *")
      .nth(second.start.line + 4)
      .click();
    await page.getByRole("button", { name: "Move the chosen article's start here" }).click();
    await said(page, "moved to start");
    await page.keyboard.press("r");
    await page.keyboard.type(`${TITLE}\n`);
    await said(page, "renamed");
    await page.keyboard.press("e");
    await page.getByLabel("Its text").fill("a bittern booms");
    await page.keyboard.press("Enter");
    await said(page, "corrected");
    assert.equal(await hits("bittern"), 1);
    assert.deepEqual(problems, []);
    await page.close();

    platen("pack", "rollback", book.id);
    assert.deepEqual([await hits("harbour"), await hits("bittern")], [0, 1]);
    const { title, text } = await get(second.url);
    assert.equal(title, TITLE);
    assert.deepEqual(text.split("\n").slice(0, 2), [
      "a bittern booms",
      works[1].lines[5].replaceAll("harbour", "barbour").replaceAll("Harbour", "Barbour"),
    ]);
  });

  for (const version of [2, 3]) {
    it(`shows them in Mirador, from version ${version}`, async () => {
      const { page, problems } = await visit(
        browser,
        `${server.url}mirador?book=${book.id}&version=${version}`,
      );
      await page.getByRole("tab", { name: "Index" }).click();
      await page.getByText("No. 1. SATURDAY").click();
      await page.getByText(works[4].title).waitFor();
      await page.getByText(TITLE).click();
      await page.getByRole("tab", { name: "Annotations" }).click();
      await page.getByText("a bittern booms").waitFor();
      assert.deepEqual(problems, []);
      await page.close();
    });

    it(`shows its contents in Universal Viewer, from version ${version}`, async () => {
      const { page, problems } = await visit(
        browser,
        `${server.url}universal-viewer?book=${book.id}&version=${version}&canvas=1`,
      );
      await page.locator(".leftPanel .index.tab").click();
      await page.getByText("No. 1. SATURDAY").waitFor();
      await page.getByText(TITLE).waitFor();
      assert.equal(await page.locator("#reader img[src=x]").count(), 0);
      assert.deepEqual(problems, []);
      await page.close();
    });
  }

  it("does not let one reviewer overwrite another", async () => {
    const pages = [(await review()).page, (await review()).page];
    const correct = async (page, text) => {
      await page.getByLabel("Its text").fill(text);
      await page.keyboard.press("Enter");
    };
    for (const page of pages) {
      await page.locator("#articles button").nth(2).click();
      await page.getByLabel("Its text").waitFor();
    }
    await correct(pages[0], "a crane calls");
    await said(pages[0], "corrected");
    await correct(pages[1], "a stork clatters");
    await said(pages[1], 'Your change, "a stork clatters", was not saved');
    assert.equal(await pages[1].getByLabel("Its text").inputValue(), "a crane calls");
    await correct(pages[1], "a bittern booms");
    await said(pages[1], "corrected");
    assert.deepEqual([await hits("stork"), await hits("bittern")], [0, 1]);
    for (const page of pages) await page.close();
  });

  it("takes the token in a form, and logs the operator out", async () => {
    const token = readFileSync(join(state, "token"), "utf8").trim();
    const { page, loaded } = await visit(browser, `${server.url}review/${book.id}`);
    await page.getByLabel("enter the operator's token").fill(token);
    await page.getByRole("button", { name: "Log in" }).click();
    await page.getByRole("link", { name: "Log out" }).click();
    await page.getByRole("heading", { name: "You are logged out" }).waitFor();
    await page.goto(`${server.url}review/${book.id}`);
    await page.getByLabel("enter the operator's token").waitFor();
    assert.ok(!loaded.some((url) => url.includes(token)));
    await page.close();
  });

  it("is reviewed by key, and signed off", async () => {
    const { page, problems } = await review();
    const shown = async () => get(`api/pages/${new URL(page.url()).searchParams.get("page")}`);
    await page.getByLabel("Order").selectOption("book");
    await page.locator("#pages button").nth(0).click();
    for (const key of ["n", "5", "t", "s", "u", "#"]) await page.keyboard.press(key);
    await page.keyboard.type("xii\n");
    await said(page, "its number is xii");
    const {
      index,
      type,
      label,
      needs_transcription: isFlagged,
      is_spread: isSpread,
    } = await shown();
    assert.deepEqual(
      [index, type, label, isFlagged, isSpread],
      [1, "advertisement", "xii", true, false],
    );

    await page.keyboard.press("x");
    await said(page, "split at 50.0%");
    assert.equal((await shown()).canvases.length, 2);
    for (const key of ["j", "j", "j", "g"]) await page.keyboard.press(key);
    await said(page, "is merged into");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("w");
    await said(page, "starts at");
    await page.keyboard.press("y");
    await eventually(async () => (await articles())[1].is_manually_verified);

    await page.getByRole("button", { name: "Sign off" }).click();
    await said(page, "The book is signed off");
    assert.deepEqual((await get("api/review")).books, []);
    assert.deepEqual(problems, []);
    await page.close();
  });
});

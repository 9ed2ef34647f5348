import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { PROGRAM, startBrowser, startServer, visit } from "./harness.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

describe("a newspaper whose METS gives its articles", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state] = [join(folder, "library"), join(folder, "state")];
  let server;
  let browser;
  let book;

  before(async () => {
    execFileSync("python3", ["-m", "tests.harness.newspaper", library], { cwd: ROOT });
    execFileSync(PROGRAM, ["index", library, "--state", state]);
    server = await startServer(library, state);
    browser = await startBrowser();
    [book] = (await (await fetch(new URL("api/books", server.url))).json()).books;
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  for (const version of [2, 3]) {
    it(`turns to an article's page in Mirador, from version ${version}`, async () => {
      const { page, problems } = await visit(
        browser,
        `${server.url}mirador?book=${book.id}&version=${version}`,
      );
      await page.getByRole("tab", { name: "Index" }).click();
      await page.getByText("Markets").click();
      await page.getByText("Wool").click();
      await page.getByText("2 of 4").waitFor();
      await page.getByText("Fire <b>& smoke").click();
      await page.getByText("1 of 4").waitFor();
      assert.deepEqual(problems, []);
      await page.close();
    });

    it(`turns to an article's page in Universal Viewer, from version ${version}`, async () => {
      const { page, problems } = await visit(
        browser,
        `${server.url}universal-viewer?book=${book.id}&version=${version}`,
      );
      const showsPage = (label) =>
        page.waitForFunction(
          (wanted) => document.querySelector(".headerPanel .autocompleteText").value === wanted,
          label,
        );
      await page.locator(".leftPanel .index.tab").click();
      await page.getByText("Markets").click();
      await page.getByText("Corn").click();
      await showsPage("2");
      await page.getByText("Flood").click();
      await showsPage("1");
      assert.deepEqual(problems, []);
      await page.close();
    });
  }

  it("offers only the edits that suit a given entry", async () => {
    const token = readFileSync(join(state, "token"), "utf8").trim();
    const { page, problems } = await visit(browser, `${server.url}login?token=${token}`);
    await page.goto(`${server.url}review/${book.id}`);
    await page.locator("#articles").getByText("Wool").click();
    await page.getByText("It is on page 2").waitFor();
    assert.equal(await page.locator("#areas > *").count(), 1);
    await page.getByRole("option", { name: "at Ely" }).click();
    for (const id of ["#split", "#move", "#merge"]) assert.ok(await page.locator(id).isHidden());
    await page.getByRole("button", { name: "Hide from the contents" }).click();
    await page.getByRole("status").getByText("is hidden from the contents").waitFor();
    assert.equal(await page.locator("#articles").getByText("Wool").count(), 0);
    assert.deepEqual(problems, []);
    await page.close();
  });
});

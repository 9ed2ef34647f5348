import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";

import { eventually, PROGRAM, startBrowser, startServer, visit } from "./harness.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TERMS = "For study <b>only</b> & no more.";

describe("a restricted book", () => {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const [library, state, passwords] = ["library", "state", "passwords"].map((name) =>
    join(folder, name),
  );
  const books = {};
  let server;
  let browser;

  before(async () => {
    for (const access of ["login", "clickthrough"]) {
      execFileSync("python3", ["-m", "tests.browser.sample_book", join(library, access)], {
        cwd: ROOT,
      });
      appendFileSync(join(library, access, "book.toml"), `\naccess = "${access}"`);
    }
    execFileSync("htpasswd", ["-ciB", passwords, "reader"], { input: "heron", stdio: "pipe" });
    execFileSync(PROGRAM, ["index", library, "--state", state]);
    const variables = { PLATEN_ACCESS_PASSWORD_FILE: passwords, PLATEN_ACCESS_TERMS: TERMS };
    server = await startServer(library, state, variables, ["--no-index"]);
    browser = await startBrowser();
    for (const book of (await (await fetch(`${server.url}api/books`)).json()).books)
      books[book.path] = book;
  });

  after(async () => {
    await browser?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function logIn(page) {
    for (const password of ["egret", "heron"]) {
      await page.getByLabel("Name").fill("reader");
      await page.getByLabel("Password").fill(password);
      await page.getByRole("button", { name: "Log in" }).click({ noWaitAfter: true });
      if (password === "egret") await page.getByText("The name or the password is wrong").waitFor();
    }
  }

  const hasTiles = (loaded) => loaded.some((url) => /\/iiif\/.*\/\d+,\d+,\d+,\d+\//.test(url));
  const unexpected = (problems) =>
    problems.filter((problem) => !/401|^Tile .* failed to load/.test(problem));

  const viewers = {
    mirador: async (page, label) => {
      await page.getByRole("button", { name: "Continue" }).click();
      return page.getByRole("button", { name: label, exact: true });
    },
    "universal-viewer": (page, label) =>
      page.locator(".overlay.auth .btn").getByText(label, { exact: true }),
  };

  for (const [viewer, buttonIn] of Object.entries(viewers)) {
    for (const [access, version, label] of [
      ["login", 3, "Log in"],
      ["login", 2, "Log in"],
      ["clickthrough", 3, "I agree"],
    ]) {
      it(`opens in ${viewer} after a ${access}, from version ${version}`, async () => {
        const url = `${server.url}${viewer}?book=${books[access].id}&version=${version}`;
        const { page, loaded, problems } = await visit(browser, url);
        const button = await buttonIn(page, label);
        if (access === "clickthrough") await page.getByText(TERMS).first().waitFor();
        assert.ok(!hasTiles(loaded));
        const [popup] = await Promise.all([page.waitForEvent("popup"), button.click()]);
        if (access === "login") await logIn(popup);
        await eventually(() => popup.isClosed() && hasTiles(loaded));
        if (viewer === "mirador") await page.getByText("A title page").waitFor();
        if (viewer === "mirador" && access === "login")
          await page.getByRole("button", { name: /^Log out/ }).waitFor();
        assert.deepEqual(unexpected(problems), []);
        await page.close();
      });
    }
  }

  it("shows a padlock, leads through the login and back, and logs out", async () => {
    const { page, problems } = await visit(browser, server.url);
    await page.getByRole("link", { name: /Login needed/ }).click();
    await page.getByRole("link", { name: "Log in to read it" }).click();
    assert.deepEqual(problems, []);
    await logIn(page);
    await page.waitForURL(`${server.url}?book=${books.login.id}`);
    await page.waitForFunction(() => document.querySelector(".images img")?.naturalWidth > 0);
    await page.getByRole("link", { name: "Log out" }).click();
    await page.goto(`${server.url}review/${books.login.id}`);
    await page.getByRole("heading", { name: "This book needs a login" }).waitFor();
    await page.close();
  });

  it("waits for a click in the window of a single sign-on", async () => {
    const variables = {
      PLATEN_ACCESS_USER_HEADER: "X-Remote-User",
      PLATEN_SERVER_TRUSTED_PROXIES: "127.0.0.1",
    };
    const behindProxy = await startServer(library, state, variables, ["--no-index"]);
    const context = await browser.newContext({ extraHTTPHeaders: { "X-Remote-User": "reader" } });
    try {
      const page = await context.newPage();
      await page.goto(behindProxy.url);
      const [popup] = await Promise.all([
        page.waitForEvent("popup"),
        page.evaluate(() => void open("auth/2/login?origin=https://viewer.example")),
      ]);
      await popup.getByRole("button", { name: "Back to the book" }).click({ noWaitAfter: true });
      await eventually(() => popup.isClosed());
    } finally {
      await context.close();
      await behindProxy.stop();
    }
  });

  it("gives a token by Authorization Flow 2.0, which the probe takes", async () => {
    const { page } = await visit(browser, server.url);
    const info = await (await fetch(`${books.clickthrough.cover.service}/info.json`)).json();
    const probe = info.service.find(({ type }) => type === "AuthProbeService2");
    const [access] = probe.service;
    const askForToken = () =>
      page.evaluate(
        (url) =>
          new Promise((resolve) => {
            addEventListener("message", ({ data }) => resolve(data), { once: true });
            const src = `${url}?messageId=7&origin=${location.origin}`;
            document.body.append(Object.assign(document.createElement("iframe"), { src }));
          }),
        access.service[0].id,
      );
    assert.equal((await askForToken()).profile, "missingAspect");
    const [popup] = await Promise.all([
      page.waitForEvent("popup"),
      page.evaluate((url) => void open(url), access.id),
    ]);
    await popup.getByText(TERMS).waitFor();
    await popup.getByRole("button", { name: "I agree" }).click({ noWaitAfter: true });
    await eventually(() => popup.isClosed());
    const { accessToken, messageId } = await askForToken();
    const reply = await fetch(probe.id, { headers: { Authorization: `Bearer ${accessToken}` } });
    assert.deepEqual([messageId, (await reply.json()).status], ["7", 200]);
    await page.close();
  });
});

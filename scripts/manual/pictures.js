// Follows docs/tutorial.md in Chromium, and saves its screenshots. scripts/manual/pictures runs it
// with the program, and with a scratch folder that holds sample-scans/ and gets the pictures.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { startBrowser } from "../../tests/browser/harness.js";

/** @typedef {import("playwright-core").Page} Page */

const [program, scratch] = process.argv.slice(2);
const folders = [join(scratch, "sample-scans"), "--state", join(scratch, "sample-state")];
const tutorial = readFileSync("docs/tutorial.md", "utf8");

/**
 * Writes a TOML file as the tutorial prints it, so that the pictures show what its reader gets.
 * @param {string} path The file's place in the library.
 */
function saveFromTutorial(path) {
  const start = tutorial.indexOf(`# ~/sample-scans/${path}\n`);
  if (start < 0) throw new Error(`The tutorial has no file ${path}.`);
  const text = tutorial.slice(start, tutorial.indexOf("```", start));
  writeFileSync(join(scratch, "sample-scans", path), text);
}

/** Returns once the indexer has caught up with the library. */
function index() {
  execFileSync(program, ["index", ...folders], { stdio: "inherit" });
}

/**
 * @param {import("node:stream").Readable} output What the server prints as it starts.
 * @returns {Promise<{home: string, login: string}>}
 */
async function addressesIn(output) {
  for await (const line of createInterface({ input: output })) {
    const [, login, home] = line.match(/^As the operator: ((.*\/)login\?.*)$/) ?? [];
    if (login) return { home, login };
  }
  throw new Error("The server did not print a login link.");
}

/**
 * @param {Page} page
 * @param {string} name
 * @param {number} height
 */
async function shoot(page, name, height, width = 960) {
  await page.setViewportSize({ width, height });
  await page.mouse.move(0, 0);
  // Pictures load lazily, and the viewers fade theirs in.
  await page.waitForTimeout(3000);
  await page.screenshot({ path: join(scratch, `${name}.png`) });
}

/**
 * @param {Page} page
 * @param {string} name
 */
function follow(page, name) {
  return page.getByRole("link", { name }).first().click();
}

/**
 * @param {Page} page
 * @param {{home: string, login: string}} addresses
 */
async function followTutorial(page, { home, login }) {
  await page.goto(home);
  await page.getByRole("list", { name: "Books" }).getByText("heron-1860").waitFor();
  await shoot(page, "tutorial-home", 450);

  saveFromTutorial("Books/The Hand Press/book.toml");
  saveFromTutorial("Journals/heron-1860.toml");
  index();
  await follow(page, "A Short Account of the Hand Press");
  await page.getByText("Shelfmark").waitFor();
  await shoot(page, "tutorial-book", 620);

  await page.getByRole("searchbox").fill("screw");
  await page.keyboard.press("Enter");
  await page.getByText("Found on 2 pages.").waitFor();
  await shoot(page, "tutorial-search", 430);
  await follow(page, "A Short Account");
  await page.getByText("drives the platen").first().waitFor();
  await shoot(page, "screenshot", 700, 1200);

  await page.goto(home);
  await follow(page, "Gallery");
  await page.getByText("A screw press").waitFor();
  await shoot(page, "tutorial-gallery", 640);

  await page.goto(login);
  await follow(page, "The Heron");
  await follow(page, "Review");
  await page.getByLabel("Order").selectOption("book");
  await page.getByRole("region", { name: "Pages" }).getByRole("button").nth(1).click();
  await page.getByText("Page 1, scan 2").waitFor();
  await page.getByRole("listbox").getByRole("option").nth(6).click();
  await shoot(page, "tutorial-review", 760, 1200);
  await page.getByLabel("Its text").fill("a bittern booms");
  await page.getByRole("button", { name: "Correct", exact: true }).click();
  await page.getByRole("status").getByText("bittern").waitFor();
  await page.getByRole("button", { name: "Undo" }).first().click();
  await page.getByRole("status").getByText("Und").waitFor();
  await page.getByRole("button", { name: "Sign off" }).click();
  await page.getByRole("status").getByText("signed off").waitFor();

  saveFromTutorial("Books/River Views.toml");
  index();
  await follow(page, "Log out");
  await page.goto(home);
  await follow(page, "River Views");
  await page.getByText("Read and accept the terms").waitFor();
  await shoot(page, "tutorial-restricted", 490);
}

index();
const server = spawn(program, ["serve", ...folders, "--listen", "127.0.0.1:0"], {
  stdio: ["ignore", "pipe", "inherit"],
});
const exit = once(server, "exit");
try {
  const addresses = await addressesIn(server.stdout);
  const browser = await startBrowser();
  try {
    await followTutorial(await browser.newPage(), addresses);
  } finally {
    await browser.close();
  }
} finally {
  server.kill();
  await exit;
}

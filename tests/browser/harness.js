import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const PROGRAM = fileURLToPath(new URL("../../build/platen", import.meta.url));

export async function startServer(
  library,
  state,
  variables = {},
  flags = [],
  listen = "127.0.0.1:0",
) {
  const command = ["serve", library, "--state", state, "--listen", listen, ...flags];
  const server = spawn(PROGRAM, command, {
    env: { ...process.env, ...variables },
    stdio: ["ignore", "pipe", "ignore"],
  });
  for await (const line of createInterface({ input: server.stdout })) {
    if (!line.startsWith("Open ")) continue;
    const stop = () => server.kill() && once(server, "exit");
    return { url: line.slice("Open ".length), stop };
  }
  throw new Error("The server did not start.");
}

export function startBrowser() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Opens a page, and collects the addresses that it loads and all that goes wrong. */
export async function visit(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  const loaded = [];
  const problems = [];
  page.on("response", (response) => {
    if (response.status() < 400) loaded.push(response.url());
    else problems.push(`${response.status()} ${response.url()}`);
  });
  page.on("requestfailed", (request) => {
    // The browser itself drops what is under way when it leaves a page.
    if (request.failure().errorText !== "net::ERR_ABORTED")
      problems.push(`failed ${request.url()}`);
  });
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  await page.goto(url);
  return { page, loaded, problems };
}

export async function eventually(check) {
  for (let tries = 0; !(await check()); tries++) {
    assert.ok(tries < 150, `never true: ${check}`);
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
}

// Serves web/dist as a static host would, and opens it in the browser that $CHROMIUM names.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
const site = new URL("../dist/", import.meta.url);
const files = new Map(readdirSync(site).map((name) => [name, readFileSync(new URL(name, site))]));

const served = new Set();

/** The size of all that has been fetched so far, under gzip. */
export const downloaded = () =>
  [...served].reduce((sum, name) => sum + gzipSync(files.get(name)).length, 0);

// Below a folder, as on GitHub Pages.
const server = createServer(({ url }, response) => {
  const name = url.replace(/^\/folder\//, "") || "index.html";
  response.writeHead(files.has(name) ? 200 : 404, {
    "content-type": TYPES[extname(name)] ?? "application/octet-stream",
  });
  response.end(files.get(name));
  served.add(name);
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
export const home = `http://127.0.0.1:${server.address().port}/folder/`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || undefined });

export async function close() {
  await browser.close();
  server.close();
}

/** A fresh page. Its `faults` are its uncaught errors, and any request to another address. */
export async function visit(hash = "", options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, ...options });
  page.setDefaultTimeout(60_000);
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
  page.on(
    "request",
    (request) => request.url().includes(new URL(home).host) || page.faults.push(request.url()),
  );
  await page.goto(home + hash);
  await settled(page);
  return page;
}

/** Waits until the present board has its verdict, and any proof. */
export const settled = (page) =>
  page.evaluate(async () => {
    const { state } = await import("./state.js");
    const isDone = () =>
      state.proof || (state.verdict && !["none", "spare", "critical"].includes(state.verdict.kind));
    while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 5));
  });

/** Runs the program that $LATIN names. */
export function latin(command, input = "") {
  const run = spawnSync(process.env.LATIN ?? "latin", command.split(" "), {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (run.error) throw run.error;
  return {
    out: run.stdout,
    err: run.stderr,
    json: () =>
      run.stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
  };
}

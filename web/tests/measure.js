// Prints the figures of docs/web.md, and takes the README's picture.
import { fileURLToPath } from "node:url";
import { close, downloaded, latin, settled, visit } from "./visit.js";

/** The milliseconds from the next key or click to the frame in which an element says something new. */
async function time(page, id, pattern, action) {
  const clock = await page.evaluateHandle(
    ([id, pattern]) => {
      let start;
      for (const kind of ["keydown", "click"])
        addEventListener(kind, (event) => (start ??= event.timeStamp), true);
      const element = document.getElementById(id);
      const stopped = new Promise((resolve) => {
        const stop = () => resolve(performance.now() - start);
        new MutationObserver(
          () => element.textContent.match(pattern) && requestAnimationFrame(() => setTimeout(stop)),
        ).observe(element, { childList: true });
      });
      return { stopped };
    },
    [id, pattern],
  );
  await action();
  return clock.evaluate(({ stopped }) => stopped);
}

function report(name, times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  console.log(
    `${name}: median ${sorted[times.length >> 1]} ms, longest ${sorted.at(-1)} ms, of ${times.length}`,
  );
}

const address = ({ rows, boxes }) =>
  `#cells=${rows
    .flat()
    .map((symbol) => symbol ?? ".")
    .join("")}&boxes=${boxes?.join("x") ?? "none"}`;

const first = await visit();
console.log(`the download: ${downloaded()} bytes`);
await first.getByRole("tab", { name: "Import" }).click();
await first.click("#read");
await first.locator("#unread").waitFor();
console.log(`with the reader: ${downloaded()} bytes`);
await first.close();

for (const [name, flags] of [
  ["plain", ""],
  ["Sudoku", " --boxes 3x3"],
]) {
  const times = [];
  for (const set of latin(`puzzle 9 --json --count 5${flags}`).json()) {
    const page = await visit(address(set));
    const entries = [...set.rows.flat().entries()].filter(([, symbol]) => symbol !== null);
    for (const [place, symbol] of entries.slice(0, 5)) {
      await page.locator("#grid td").nth(place).click();
      times.push(await time(page, "headline", "Several", () => page.keyboard.press("Delete")));
      times.push(
        await time(page, "headline", "Critical", () => page.keyboard.press(`${symbol + 1}`)),
      );
      await settled(page);
    }
    await page.close();
  }
  report(`from a key to its verdict at order 9, ${name}`, times);
}

const times = [];
for (const square of latin("classes 6 --json").json()) {
  const page = await visit(address(square));
  await page.getByRole("tab", { name: "Search" }).click();
  times.push(await time(page, "outcome", "critical sets", () => page.click("#count")));
  await page.close();
}
report("the count of a square of order 6", times);

const page = await visit(address(latin("puzzle 6 --json --seed 1").json()[0]), {
  viewport: { width: 1120, height: 900 },
});
await page.locator("#grid .given").nth(4).click();
await page.screenshot({ path: fileURLToPath(new URL("../../docs/web.png", import.meta.url)) });
await close();

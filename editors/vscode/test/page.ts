// The page of `ysc highlight --format html`, in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { browser, scratch, ysc } from "./support";

const SOURCE = `class Page {
    void show(java.sql.Statement db, boolean net) throws Exception {
        String sql = "SELECT '</script><script>document.title = 1</script>' FROM t WHERE (total";
        if (net) sql += " - tax) > 1";
        else sql += " + abs(tip)) > 2";
        db.executeQuery(sql + " ORD" + "ER BY 1");
        db.executeQuery("SELECT '\\"></pre><img src=x>&amp;<!--' FROM WHERE");
    }
}`;

test("the page of ysc highlight", async (context) => {
  const folder = scratch(context);
  writeFileSync(path.join(folder, "Page.java"), SOURCE);
  const args = ["highlight", "Page.java", "--dialect", "postgresql", "--format", "html"];
  const run = spawnSync(ysc(), args, { cwd: folder, encoding: "utf8" });
  assert.equal(run.status, 1, run.stderr);
  const file = path.join(folder, "page.html");
  writeFileSync(file, run.stdout);

  const page = await (await browser(context)).newPage();
  const events: string[] = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("pageerror", (error) => events.push(error.message));
  page.on("console", (message) => events.push(message.text()));
  await page.goto(pathToFileURL(file).href);

  /** Each match as its line's id and its text. */
  const places = (selector: string) =>
    page.locator(selector).evaluateAll((all) => all.map((one) => [one.closest(".line")?.id, one.textContent].join(" ")));

  await context.test("shows the source as it is, and runs none of it", async () => {
    assert.deepEqual(await page.locator(".line").allTextContents(), SOURCE.split("\n"));
    assert.equal(await page.title(), "Page.java");
    assert.equal(await page.locator("script").count(), 1);
    assert.equal(await page.locator("img").count(), 0);
  });

  await context.test("colours a keyword across literals, in light and in dark", async () => {
    assert.deepEqual(await places("#L6 .keyword"), ["L6 ORD", "L6 ER", "L6 BY"]);
    const colours = new Set<string>();
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      for (const selector of ["#L6", "#L6 .keyword"]) {
        colours.add(await page.locator(selector).first().evaluate((one) => getComputedStyle(one).color));
      }
    }
    assert.equal(colours.size, 4);
  });

  await context.test("marks the error, with the query as text", async () => {
    assert.deepEqual(await places("pre .error"), ["L7 WHERE"]);
    const query = `'"></pre><img src=x>&amp;<!--' FROM WHERE`;
    assert.ok((await page.locator("pre .error").getAttribute("title"))?.includes(query));
    assert.ok((await page.locator("#findings").innerText()).includes(query));
  });

  await context.test("lights the partners of a bracket on every branch", async () => {
    const pointAt = async (line: string, bracket: number) => {
      await page.locator(`#${line} [data-pair]`).nth(bracket).hover();
      return places(".lit");
    };
    assert.deepEqual(await pointAt("L3", 0), ["L3 (", "L4 )", "L5 )"]);
    const background = await page.locator("#L4 .lit").evaluate((one) => getComputedStyle(one).backgroundColor);
    assert.notEqual(background, "rgba(0, 0, 0, 0)");
    assert.deepEqual(await pointAt("L4", 0), ["L3 (", "L4 )"]);
    assert.deepEqual(await pointAt("L5", 0), ["L5 (", "L5 )"]);
    assert.deepEqual(await pointAt("L5", 2), ["L3 (", "L5 )"]);
    await page.locator("h1").hover();
    assert.deepEqual(await places(".lit"), []);
  });

  await context.test("loads nothing else, and reports no fault", () => {
    assert.deepEqual(events, [pathToFileURL(file).href]);
  });
});

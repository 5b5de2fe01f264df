// The packaged extension in a real VS Code, as a new user meets it. The script in-code-server runs this.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { test, type TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

import { browser, scratch, ysc } from "./support";

const PATIENCE = 120_000;
const DARK = { keyword: "rgb(121, 170, 255)", hostString: "rgb(206, 145, 120)" };
const LIGHT = { keyword: "rgb(11, 69, 196)", hostString: "rgb(163, 21, 21)" };

async function eventually<T>(look: () => Promise<T>, wanted: T): Promise<void> {
  const end = Date.now() + PATIENCE;
  while (Date.now() < end && !isDeepStrictEqual(await look(), wanted)) {
    await setTimeout(300);
  }
  assert.deepEqual(await look(), wanted);
}

/** Installs the extension under `folder`, serves VS Code on loopback, and gives its address. */
async function serve(context: TestContext, folder: string): Promise<string> {
  assert.ok(process.env.CODE_SERVER, "CODE_SERVER names code-server's entry.js");
  const args = [process.env.CODE_SERVER, "--user-data-dir", path.join(folder, "data")];
  const env = { PATH: process.env.PATH, HOME: folder, EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [...args, "--install-extension", path.resolve("ysc.vsix")], { env, stdio: "pipe" });
  args.push("--bind-addr", "127.0.0.1:0", "--auth", "none");
  args.push(...["telemetry", "update-check", "proxy", "workspace-trust"].map((part) => `--disable-${part}`));
  const server = spawn(process.execPath, args, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  context.after(async () => {
    if (server.pid !== undefined && server.exitCode === null) {
      process.kill(-server.pid, "SIGKILL");
      await once(server, "exit");
    }
  });
  for await (const line of createInterface(server.stdout)) {
    const address = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
    if (address) {
      server.stdout.resume();
      return address[0];
    }
  }
  throw new Error("code-server ended before it listened");
}

test("the extension in VS Code", async (outer) => {
  // The folder is the outer test's, so that it is removed only after the server has ended.
  const folder = scratch(outer);
  await outer.test("from a missing program to a mended query", (context) => session(context, folder));
});

async function session(context: TestContext, folder: string): Promise<void> {
  const project = path.join(folder, "shop");
  cpSync("../sample", project, { recursive: true });
  writeFileSync(path.join(project, "sum.yrd"), "%left '+'\n[<Start>]\nsum: sum '+' trem | 'x'\n");
  function configure(scope: string, settings: object): void {
    mkdirSync(path.join(folder, "data", scope), { recursive: true });
    writeFileSync(path.join(folder, "data", scope, "settings.json"), JSON.stringify(settings));
  }
  // To VS Code the server is a remote machine, which has its own paths.
  configure("Machine", { "ysc.path": "~/tools/ysc" });
  configure("User", {
    "workbench.colorTheme": "Default Dark Modern",
    "workbench.startupEditor": "none",
    "editor.minimap.enabled": false,
    "editor.stickyScroll.enabled": false,
    "files.autoSave": "off",
  });

  const page = await (await browser(context)).newPage({ viewport: { width: 1040, height: 800 } });
  page.setDefaultTimeout(PATIENCE);
  await page.goto(`${await serve(context, folder)}/?folder=${encodeURIComponent(project)}`);

  async function pick(text: string, row: string): Promise<void> {
    await page.keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().click();
  }
  const command = (name: string) => pick(`>${name}`, name);
  const open = (name: string) => page.getByRole("treeitem", { name }).first().dblclick();
  const count = (selector: string) => () => page.locator(`.editor-instance ${selector}`).count();
  /** The colour of the first piece of the text that has `words` in it. */
  const colourOf = (words: RegExp) => () =>
    page.locator(".editor-instance .view-line > span > span", { hasText: words }).first()
      .evaluate((piece) => getComputedStyle(piece).color);
  const boxes = () =>
    page.locator(".editor-instance .view-overlays .cdr")
      .evaluateAll((all) => all.filter((one) => getComputedStyle(one).outlineStyle === "solid").length);

  context.diagnostic("a missing program is reported");
  await open("Orders.java");
  await page.locator(".notification-toast", { hasText: "there is no such program" }).waitFor();
  cpSync(ysc(), path.join(folder, "tools", "ysc"));
  await page.getByRole("button", { name: "Try Again" }).click();

  context.diagnostic("embedded code is coloured, and the host's text is not");
  await eventually(colourOf(/^ORD$/), DARK.keyword);
  await eventually(colourOf(/only\sa\sword/), DARK.hostString);
  await eventually(count(".squiggly-error"), 1);

  context.diagnostic("a bracket has a partner on each branch");
  await command("Problems: Focus on Problems View");
  await page.locator(".markers-panel .monaco-list-row", { hasText: "FROM orders AND total" }).waitFor();
  await command("View: Toggle Primary Side Bar Visibility");
  await pick(":5:68", "Go to line 5");
  await eventually(boxes, 3);
  await page.screenshot({ path: "../../docs/pictures/vscode.png" });

  context.diagnostic("errors follow unsaved edits");
  await pick(":20:40", "Go to line 20");
  await eventually(boxes, 0);
  await page.keyboard.insertText("UNION SELECT 1, 2 WHERE true ");
  await eventually(count(".squiggly-error"), 0);
  await eventually(colourOf(/^UNION$/), DARK.keyword);

  context.diagnostic("grammars are coloured and checked");
  await command("View: Toggle Primary Side Bar Visibility");
  await open("sum.yrd");
  await eventually(colourOf(/%left/), "rgb(86, 156, 214)");
  await eventually(count(".squiggly-error"), 1);

  context.diagnostic("colours come back with their tab, follow the theme and outlast a restart");
  await open("Orders.java");
  await eventually(colourOf(/^ORD$/), DARK.keyword);
  await command("Preferences: Toggle between Light/Dark Themes");
  await eventually(colourOf(/^ORD$/), LIGHT.keyword);
  await eventually(colourOf(/only\sa\sword/), LIGHT.hostString);
  await command("ysc: Restart Server");
  await pick(":20:40", "Go to line 20");
  await page.keyboard.insertText("EXCEPT ");
  await eventually(colourOf(/^EXCEPT$/), LIGHT.keyword);
  await eventually(count(".squiggly-error"), 1);
}

// What the tests share: the program under test, scratch folders and a browser.

import { mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import * as path from "node:path";
import type { TestContext } from "node:test";
import { type Browser, chromium } from "playwright-core";

import { locate } from "../src/locate";

function program(setting: string): string {
  const located = locate(setting, { env: process.env, home: homedir(), folders: [process.cwd()] });
  if ("problem" in located) {
    throw new Error(`the tests need the program ${setting}`);
  }
  return located.program;
}

export const ysc = () => program(process.env.YSC ?? "../../target/debug/ysc");

/** An empty folder that lasts as long as the test. */
export function scratch(context: TestContext): string {
  const folder = mkdtempSync(path.join(tmpdir(), "ysc-"));
  context.after(() => {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return folder;
}

/** The Chromium on the PATH, or the one that CHROMIUM names. It lasts as long as the test. */
export async function browser(context: TestContext): Promise<Browser> {
  const launched = await chromium.launch({
    executablePath: program(process.env.CHROMIUM ?? "chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
  context.after(() => launched.close());
  return launched;
}

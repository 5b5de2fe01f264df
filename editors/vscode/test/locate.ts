import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { locate } from "../src/locate";
import { scratch } from "./support";

function install(folder: string, mode = 0o755): { program: string } {
  const program = path.join(folder, "ysc");
  mkdirSync(folder, { recursive: true });
  writeFileSync(program, "", { mode });
  return { program };
}

test("the PATH comes before Cargo's folder", (context) => {
  const home = scratch(context);
  const around = { env: { PATH: path.join(home, "bin") }, home, folders: [] };
  const cargo = install(path.join(home, ".cargo", "bin"));
  assert.deepEqual(locate("", around), cargo);
  const onPath = install(path.join(home, "bin"));
  assert.deepEqual(locate("", around), onPath);
  assert.deepEqual(locate("", { ...around, env: { CARGO_HOME: home } }), onPath);
});

test("the setting may be absolute, or start at home or at any workspace folder", (context) => {
  const home = scratch(context);
  const found = install(path.join(home, "shop", "my tools"));
  const around = { env: {}, home, folders: [home, path.join(home, "shop")] };
  for (const setting of [found.program, "~/shop/my tools/ysc", "my tools/ysc ", "${workspaceFolder}/my tools/ysc"]) {
    assert.deepEqual(locate(setting, around), found);
  }
});

test("a wrong setting is reported, and no other ysc stands in for it", (context) => {
  const home = scratch(context);
  install(home);
  assert.deepEqual(locate("~/bin/ysc", { env: { PATH: home }, home, folders: [] }), {
    problem: 'The setting ysc.path is "~/bin/ysc", but there is no such program.',
  });
});

test("folders, plain files and relative entries of the PATH are passed over", (context) => {
  const home = scratch(context);
  const [folder, plain, relative] = [path.join(home, "a"), path.join(home, "b"), path.join(home, "c")];
  mkdirSync(path.join(folder, "ysc"), { recursive: true });
  install(plain, 0o644);
  install(relative);
  const PATH = [folder, plain, path.relative(".", relative)].join(path.delimiter);
  assert.deepEqual(locate("", { env: { PATH }, home, folders: [] }), {
    problem: "Cannot find ysc on the PATH or in Cargo's bin folder. Install it, or set ysc.path.",
  });
});

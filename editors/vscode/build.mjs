// Bundles the extension into one file, and writes LICENSE: ysc's own terms, then those of each bundled package.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
});

const read = (file) => readFileSync(file, "utf8");
const packages = new Set(Object.keys(metafile.inputs).flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
const terms = [...packages].map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `The bundled package ${folder.split("node_modules/").at(-1)}:\n\n${read(`${folder}/${licence}`)}`;
});
const own = ["ysc is under either of the next two licences, at your choice.", read("../../LICENSE-MIT"), read("../../LICENSE-APACHE")];
writeFileSync("LICENSE", [...own, ...terms].join("\n\n-----\n\n"));

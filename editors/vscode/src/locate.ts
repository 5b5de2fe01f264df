// Finds the `ysc` program, or says in a user's words why it cannot. Knows nothing of VS Code.

import { accessSync, constants, statSync } from "node:fs";
import * as path from "node:path";

/** What the search depends on. */
export interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  readonly home: string;
  /** The workspace folders whose programs may be run. */
  readonly folders: readonly string[];
}

export type Located = { readonly program: string } | { readonly problem: string };

/** Looks where `setting` says or, if it is empty, on the PATH and then where Cargo installs. */
export function locate(setting: string, around: Surroundings): Located {
  const given = setting.trim();
  const program = candidates(given || "ysc", around).flatMap(withExtensions).find(isProgram);
  if (program !== undefined) {
    return { program };
  }
  return {
    problem: given
      ? `The setting ysc.path is "${given}", but there is no such program.`
      : "Cannot find ysc on the PATH or in Cargo's bin folder. Install it, or set ysc.path.",
  };
}

function candidates(given: string, { env, home, folders }: Surroundings): string[] {
  if (/^~[\\/]/.test(given)) {
    return [path.join(home, given.slice(2))];
  }
  if (path.isAbsolute(given)) {
    return [given];
  }
  if (path.basename(given) !== given) {
    const relative = given.replace(/^\$\{workspaceFolder\}[\\/]/, "");
    return folders.map((folder) => path.resolve(folder, relative));
  }
  const cargo = path.join(env.CARGO_HOME ?? path.join(home, ".cargo"), "bin");
  // A relative entry would run a program of whichever folder happens to be the current one.
  return [...(env.PATH ?? "").split(path.delimiter), cargo]
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, given));
}

function withExtensions(file: string): string[] {
  return process.platform === "win32" ? [`${file}.exe`, file] : [file];
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

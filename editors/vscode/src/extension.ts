// Runs one `ysc lsp` for the window, and starts it again when asked to or when its setting changes.

import { homedir } from "node:os";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";

import { paintColours } from "./colours";
import { locate } from "./locate";
import { markPartners } from "./partners";

const inLanguages = (...languages: string[]) =>
  languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

const SOURCES = inLanguages("csharp", "java", "php", "python", "rust", "sql");
const SPECS = inLanguages("yard", "fslex");
const CONFIGURATION = { scheme: "file", pattern: "**/ysc.toml" };

let running: { readonly client: LanguageClient; readonly views: vscode.Disposable } | undefined;
/** Starts and stops take turns, so that there are never two servers. */
let turn = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("ysc");
  const restart = () => {
    turn = turn
      .then(stop)
      .then(() => start(log))
      .catch((error: unknown) => void complain(`ysc did not start: ${String(error)}`));
    return turn;
  };
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("ysc.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("ysc.path")) {
        await restart();
      }
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return turn.then(stop);
}

async function start(log: vscode.OutputChannel): Promise<void> {
  const trusted = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  const located = locate(vscode.workspace.getConfiguration("ysc").get<string | null>("path") ?? "", {
    env: process.env,
    home: homedir(),
    folders: trusted.map((folder) => folder.uri.fsPath),
  });
  if ("problem" in located) {
    void complain(located.problem);
    return;
  }
  log.appendLine(`Starting ${located.program} lsp`);
  const client = new LanguageClient(
    "ysc",
    { command: located.program, args: ["lsp"] },
    {
      documentSelector: [...SOURCES, ...SPECS, CONFIGURATION],
      initializationOptions: { decorations: true },
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        provideDocumentHighlights: (document, position, token, next) =>
          vscode.languages.match(SPECS, document) > 0 ? next(document, position, token) : undefined,
      },
    },
  );
  running = { client, views: vscode.Disposable.from(paintColours(client), markPartners(client, SOURCES)) };
  await client.start();
}

async function stop(): Promise<void> {
  const last = running;
  running = undefined;
  last?.views.dispose();
  // This fails for a server that has died or never started, which is as good as stopped.
  await last?.client.dispose().catch(() => undefined);
}

async function complain(problem: string): Promise<void> {
  const [settings, again] = ["Open Settings", "Try Again"];
  const choice = await vscode.window.showErrorMessage(problem, settings, again);
  if (choice === settings) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "ysc.path");
  } else if (choice === again) {
    await vscode.commands.executeCommand("ysc.restart");
  }
}

// Paints embedded code with decorations, so that the host language keeps its own semantic tokens.

import * as vscode from "vscode";
import { type LanguageClient, NotificationType, type Range } from "vscode-languageclient/node";

interface Colouring {
  readonly uri: string;
  readonly version: number;
  readonly groups: readonly { readonly colour: string; readonly ranges: Range[] }[];
}

const COLOURING = new NotificationType<Colouring>("ysc/colours");

/** Each has a theme colour `ysc.NAME` in package.json. A colour that a later server adds is left unpainted. */
const COLOURS = [
  "keyword", "tag", "type", "function", "attribute", "parameter", "name",
  "constant", "number", "operator", "punctuation", "string", "comment", "invalid",
];

/** Shows the colours that `client` is sent, until the result is disposed of. */
export function paintColours(client: LanguageClient): vscode.Disposable {
  const decorations = new Map(COLOURS.map((colour) => [colour, decorationFor(colour)]));
  const latest = new Map<string, Colouring>();

  function paint(editor: vscode.TextEditor): void {
    const groups = latest.get(editor.document.uri.toString())?.groups ?? [];
    for (const [colour, decoration] of decorations) {
      const ranges = groups.filter((group) => group.colour === colour).flatMap((group) => group.ranges);
      editor.setDecorations(decoration, ranges.map((range) => client.protocol2CodeConverter.asRange(range)));
    }
  }

  function receive(colouring: Colouring): void {
    const uri = client.protocol2CodeConverter.asUri(colouring.uri).toString();
    latest.set(uri, colouring);
    for (const editor of vscode.window.visibleTextEditors) {
      // The editor moves decorations along with edits, which is nearer the truth than the ranges of an older text.
      if (editor.document.uri.toString() === uri && editor.document.version === colouring.version) {
        paint(editor);
      }
    }
  }

  return vscode.Disposable.from(
    ...decorations.values(),
    client.onNotification(COLOURING, receive),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      editors.forEach(paint);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      latest.delete(document.uri.toString());
      // A document is also closed when its language is changed, and then stays in view.
      vscode.window.visibleTextEditors.filter((editor) => editor.document === document).forEach(paint);
    }),
  );
}

function decorationFor(colour: string): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    color: new vscode.ThemeColor(`ysc.${colour}`),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

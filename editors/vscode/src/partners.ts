// Marks the delimiter beside the caret and all its partners. VS Code itself asks for document highlights only on
// words, and takes them from one provider, so for source files the extension asks and draws.

import * as vscode from "vscode";
import { DocumentHighlightRequest, type LanguageClient } from "vscode-languageclient/node";

/** Follows the caret in the documents of `selector`, until the result is disposed of. */
export function markPartners(client: LanguageClient, selector: vscode.DocumentSelector): vscode.Disposable {
  const decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("ysc.partnerBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("ysc.partnerBorder"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  let pending: vscode.CancellationTokenSource | undefined;

  async function partnersAt(editor: vscode.TextEditor, token: vscode.CancellationToken): Promise<vscode.Range[]> {
    if (!editor.selection.isEmpty || !client.isRunning()) {
      return [];
    }
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
    // A request that an edit overtakes fails, and then there is nothing to mark.
    const found = await client.sendRequest(DocumentHighlightRequest.type, place, token).catch(() => null);
    return (found ?? []).map(({ range }) => client.protocol2CodeConverter.asRange(range));
  }

  async function update(editor: vscode.TextEditor | undefined): Promise<void> {
    if (editor === undefined || vscode.languages.match(selector, editor.document) === 0) {
      return;
    }
    pending?.cancel();
    pending = new vscode.CancellationTokenSource();
    const { token } = pending;
    const ranges = await partnersAt(editor, token);
    if (!token.isCancellationRequested) {
      editor.setDecorations(decoration, ranges);
    }
  }

  return vscode.Disposable.from(
    { dispose: () => pending?.cancel() },
    decoration,
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => update(textEditor)),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidChangeTextDocument(async ({ document }) => {
      if (document === vscode.window.activeTextEditor?.document) {
        await update(vscode.window.activeTextEditor);
      }
    }),
  );
}

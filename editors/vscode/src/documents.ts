import { existsSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { looksLikeGrammar } from "./cfg";

const settingsFile = "gramls.toml";
const ownLanguages = ["nltk-grammar", "jsgf", "sentences", "conllu", "gramls-transfer"];
/** What VS Code takes a .cfg file for. Any other language is someone's choice, and stands. */
const cfgLanguages = ["properties", "ini", "plaintext"];

/** The documents that the server sees. It ignores plain text that no gramls.toml lists. */
export const selector = [
  ...ownLanguages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ scheme, language }))),
  { scheme: "file", language: "plaintext" },
  { scheme: "file", pattern: `**/${settingsFile}` },
];

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(selector, document) > 0;
}

/** Whether a document is worth starting the server for. */
export function needsServer(document: vscode.TextDocument): boolean {
  return isServed(document) && (ownLanguages.includes(document.languageId) || hasSettingsAbove(document.fileName));
}

function hasSettingsAbove(file: string): boolean {
  const folder = path.dirname(file);
  return folder !== file && (existsSync(path.join(folder, settingsFile)) || hasSettingsAbove(folder));
}

/** Gives .cfg files that hold rules the grammar language, as they are opened or written. */
export function detectGrammars(): vscode.Disposable {
  // A change of language reopens the document. Adopting it just once lets the user change it back.
  const adopted = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument) => {
    if (
      path.extname(document.fileName).toLowerCase() === ".cfg" &&
      cfgLanguages.includes(document.languageId) &&
      !adopted.has(document) &&
      vscode.workspace.getConfiguration("gramls", document).get("detectGrammars") &&
      looksLikeGrammar(document.getText())
    ) {
      adopted.add(document);
      void vscode.languages.setTextDocumentLanguage(document, "nltk-grammar");
    }
  };
  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    // Wait for an arrow: the first word of a new file says nothing about it.
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.some((change) => /[>→]/.test(change.text))) consider(document);
    }),
  );
}

import { execFile } from "node:child_process";
import { chmod } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const pathSetting = "gramls.server.path";

/** Runs a program to its end, and rejects if it fails or takes over ten seconds. */
export function run(program: string, ...args: string[]): Promise<{ stdout: string }> {
  return promisify(execFile)(program, args, { timeout: 10_000 });
}

/** Returns a gramls program that runs. Failing that, it tells the user what to do. */
export async function findProgram(context: vscode.ExtensionContext): Promise<string | undefined> {
  const setting = vscode.workspace.getConfiguration().get<string>(pathSetting)?.trim();
  const bundled = context.asAbsolutePath(path.join("bin", process.platform === "win32" ? "gramls.exe" : "gramls"));
  const program = setting ? resolve(setting) : bundled;
  // A package built on Windows has no execute bits. Should this fail, running the program says why.
  if (!setting) await chmod(bundled, 0o755).catch(() => {});
  try {
    await run(program, "--version");
    return program;
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "ENOENT" ? "was not found" : "does not run";
    void offerSettings(
      setting
        ? `The gramls server "${program}" ${cause}. Correct ${pathSetting}, or clear it to use the built-in server.`
        : `The built-in gramls server ${cause}. Install the .vsix for ${process.platform}-${process.arch}, ` +
            `or set ${pathSetting} to a gramls program.`,
    );
    return undefined;
  }
}

function resolve(setting: string): string {
  if (/^~[/\\]/.test(setting)) return path.join(homedir(), setting.slice(1));
  const isBareName = path.basename(setting) === setting;
  return isBareName ? setting : path.resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(), setting);
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", pathSetting);
  }
}

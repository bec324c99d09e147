// Bundles the extension and its tree view into dist/.
import { cp, rm } from "node:fs/promises";
import { build } from "esbuild";

const shared = { bundle: true, minify: true, target: "es2022", logLevel: "warning" };

await rm("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...shared, entryPoints: ["src/extension.ts"], outdir: "dist", platform: "node", external: ["vscode"] }),
  build({ ...shared, entryPoints: ["src/webview/view.ts"], outdir: "dist" }),
  // One set of snippets serves both editors. Neovim's plugin has no build step, so it holds them.
  cp("../nvim/snippets", "dist/snippets", { recursive: true }),
]);

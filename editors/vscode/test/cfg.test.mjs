import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { transformSync } from "esbuild";

const read = (file) => readFileSync(new URL(file, import.meta.url), "utf8");
const { code } = transformSync(read("../src/cfg.ts"), { loader: "ts" });
const { looksLikeGrammar } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
const { grammars, others } = JSON.parse(read("../../testdata/cfg.json"));

test("a .cfg file is told by its content, as the server tells it", () => {
  assert.deepEqual([...grammars, ...others].filter(looksLikeGrammar), grammars);
});

test("a file with no text yet is not claimed", () => {
  assert.deepEqual(["", "# To do\n"].filter(looksLikeGrammar), []);
});

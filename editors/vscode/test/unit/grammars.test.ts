import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../../package.json";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar(scope) {
    const file = manifest.contributes.grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return Promise.resolve(file ? parseRawGrammar(readFileSync(file, "utf8"), file) : null);
  },
});

/** The pieces of `line` that have a scope like `wanted`. */
async function scoped(language: string, wanted: RegExp, line: string): Promise<string> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  return grammar
    .tokenizeLine(line, null)
    .tokens.map(({ scopes, startIndex, endIndex }) =>
      scopes.some((scope) => wanted.test(scope)) ? line.slice(startIndex, endIndex) : " ",
    )
    .join("")
    .replace(/\s+/g, " ")
    .trim();
}

const KEYWORD = /^(keyword\.(control|other)|storage)/;

const CASES: [language: string, scope: RegExp, line: string, expected: string][] = [
  ["hcmtl", KEYWORD, 'model "for.ta"; bound N; runs full; // def x', "model bound runs"],
  [
    "hcmtl",
    KEYWORD,
    "property p bound 3 = ∀a. G all v in S where v != F: o(F)[a] U q[a];",
    "property bound ∀ G all in where U",
  ],
  ["hcmtl", KEYWORD, "bound[a] & model[a] -> in[a] | set[a] /* forall */", ""],
  ["hcmtl", /path/, "forall π1, b. F[0,2] größe[π1] & exists c. p[c]", "π1 b π1 c c"],
  ["hcmtl", /interval/, "F[0,2) G (1/2, inf) p[a] U((N+1)*2,9] q[a]", "[0,2) (1/2, inf) ((N+1)*2,9]"],
  ["hcmtl", /interval/, "F (forall a, b. safe(a)) & G (same(a, b))", ""],
  [
    "hcmtl-model",
    KEYWORD,
    "initial final state start { run } invariant x <= 4;",
    "initial final state invariant",
  ],
  ["hcmtl-model", KEYWORD, "a -> b sync go when x > 1 do n = 0 reset x;", "sync when do reset"],
  ["hcmtl-model", KEYWORD, "final -> reset on { clock, sync };", "on"],
  ["hcmtl-model", KEYWORD, "a -> b do n = if (m + 1) > 2 then -1 else (m);", "do if then else"],
  ["hcmtl-model", KEYWORD, "a -> b when if(1) > else do then = if - 1, else = if reset x;", "when do reset"],
  ["hcmtl-model", /support|numeric/, "var ok(min(0xFF, max)): bool = bit;", "min 0xFF bool"],
  ["hcmtl", KEYWORD, "initial key[a] == if !ok[a] then 1 else initial[a]", "initial if then else"],
  ["hcmtl-model", /entity/, "s(i, (j + 1) % 2) -> t(i);", "s t"],
];

for (const [language, scope, line, expected] of CASES) {
  test(`${language}: ${line}`, async () => {
    assert.equal(await scoped(language, scope, line), expected);
  });
}

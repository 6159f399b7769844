import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { folders, subpaths } from "./scripts/layout.mjs";

/** ESLint's own rule does not look at `import()`. */
function forbid(files, patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
    message,
  }));
  const rules = {
    "no-restricted-imports": ["error", { patterns }],
    "no-restricted-syntax": ["error", ...dynamic],
  };
  return { files, rules };
}

const layerRules = Object.entries(folders).map(([folder, { mayImport }]) => {
  const forbidden = Object.keys(folders).filter((f) => f !== folder && !mayImport.includes(f));
  // That file holds no state, so the command's copy of it cannot disagree with the library's.
  const except = folder === "cli" ? "(?!nearest-name)" : "";
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/${except}`, message: "See scripts/layout.mjs." },
  ];
  if (folder === "cli") {
    const specifiers = subpaths.map(({ specifier }) => specifier).join("|");
    patterns.push({
      regex: `^(?!node:|\\.|(${specifiers})$)|^(\\.\\./)+(generated/|index\\.|src/)`,
      message: "The command imports only Node and the package's public subpaths, by name.",
    });
  } else {
    patterns.push({ regex: "^ic-governance-kit", message: "Use a relative path inside src/." });
    if (folder !== "node") patterns.push({ regex: "^node:", message: "Only src/node may." });
  }
  return forbid([`src/${folder}/**`], patterns);
});

const commandRule = forbid(
  ["src/*.ts", "examples/**", "bench/**", "scripts/**"],
  [{ regex: "^(\\..*|ic-governance-kit)/cli(/|$)", message: "Nothing imports the command." }],
);

export default defineConfig(
  { ignores: ["**/dist", ".types", "src/generated", "docs/api"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // TypeScript knows the globals of the source; scripts fail at once on an unknown name.
  { rules: { "no-undef": "off", eqeqeq: ["error", "smart"] } },
  {
    files: ["src/**"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "no-console": "error",
      // The check for cycles does not follow a type written as `import("…")`.
      "@typescript-eslint/consistent-type-imports": "error",
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/node/**", "src/cli/**"],
    rules: { "no-restricted-globals": ["error", "Buffer", "process", "require"] },
  },
  layerRules,
  commandRule,
);

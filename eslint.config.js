import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// A folder may import only what is listed for it. The lists form no cycle.
const values = ["core", "icrc16", "icrc3", "ledger"];
const clients = [...values, "governance", "icrc120", "icrc127", "icrc7", "mcp", "icrc137"];
const allowedImports = {
  core: [],
  discovery: ["core"],
  networks: ["core"],
  icrc16: ["core"],
  icrc3: ["core"],
  ledger: ["core", "icrc3"],
  governance: values,
  icrc120: values,
  icrc127: values,
  icrc7: values,
  mcp: values,
  icrc137: [...values, "governance", "icrc120"],
  node: [...clients, "networks"],
  testing: clients,
};

const layerRules = Object.entries(allowedImports).map(([folder, allowed]) => {
  const forbidden = Object.keys(allowedImports).filter((f) => f !== folder && !allowed.includes(f));
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "See docs/architecture.md." },
    { regex: "^ic-governance-kit", message: "Use a relative path inside src/." },
  ];
  if (folder !== "node") patterns.push({ regex: "^node:", message: "Only src/node may." });
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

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
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/node/**"],
    rules: { "no-restricted-globals": ["error", "Buffer", "process", "require"] },
  },
  layerRules,
);

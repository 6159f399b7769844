import { subpaths } from "./scripts/layout.mjs";

export default {
  entryPoints: subpaths.map(({ path }) => `src${path}/index.ts`),
  out: "docs/api",
  readme: "none",
  disableSources: true,
  treatWarningsAsErrors: true,
  validation: {
    notExported: true,
    invalidLink: true,
    notDocumented: true,
  },
  // Written out in each union that has it.
  intentionallyNotExported: ["UnknownBlock"],
  plugin: ["./scripts/typedoc-members.mjs"],
  requiredToBeDocumented: [
    "Module",
    "Variable",
    "Function",
    "Class",
    "Interface",
    "Method",
    "Accessor",
    "TypeAlias",
  ],
};

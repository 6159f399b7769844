import { defineConfig } from "vite";

// In this repository "ic-governance-kit" is mapped to src/. A project of your own needs no config.
export default defineConfig({ resolve: { tsconfigPaths: true } });

import { defineConfig } from "vite";

export default defineConfig({
  root: "client/dashboard",
  base: "./",
  build: { outDir: "../../dist/dashboard", emptyOutDir: true, modulePreload: { polyfill: false } },
});

import { defineConfig } from "vite";

export default defineConfig({
  root: "client/dashboard",
  base: "./",
  build: {
    outDir: "../../dist/dashboard",
    emptyOutDir: true,
    modulePreload: { polyfill: false },
    // satellite.js names its WebAssembly builds, which only the server uses.
    rolldownOptions: { external: [/^#wasm-/] },
  },
});

import { defineConfig } from "vite";

export default defineConfig({
  root: "client/dashboard",
  base: "./",
  build: {
    outDir: "../../dist/dashboard",
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    modulePreload: { polyfill: false },
    // three.js alone is over the default, and is fetched only for the globe.
    chunkSizeWarningLimit: 700,
    rolldownOptions: {
      // satellite.js names its WebAssembly builds, which only the server uses.
      external: [/^#wasm-/],
    },
  },
});

import { defineConfig } from "vite";

// The command is bundled, since finding and loading a thousand small modules takes a third of its start-up.
export default defineConfig({
  ssr: {
    noExternal: true,
    // These load native code or WebAssembly from beside their own files, or are large and seldom needed.
    external: ["libsql", "ws", "satellite.js", "@redis/client", "astronomy-engine"],
    // RxJS offers modules that can be shaken out only under this condition.
    resolve: { conditions: ["es2015", "module", "node"] },
  },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/bin",
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: {
        loopkeeper: "server/cli/main.ts",
        "campaign-worker": "server/runs/rehearsal/campaign-worker.ts",
        "guard-main": "client/adapters/guard/guard-main.ts",
      },
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
});

import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { normalizePath, type Plugin } from "vite";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const BUILT = /^(server|shared|client\/adapters)\/.*\.ts$/;

/**
 * Gives a test the built module where it imports a source file, so that Node can load it directly.
 * Vitest's own loader would transform each file and put a getter before every imported name, and take a quarter longer.
 */
export function builtModules(): Plugin {
  return {
    name: "built-modules",
    enforce: "pre",
    resolveId(specifier, importer) {
      if (importer === undefined || !specifier.startsWith(".")) return undefined;
      const source = normalizePath(relative(root, resolve(dirname(importer), specifier)));
      return BUILT.test(source) ? join(root, "dist", source.replace(/ts$/, "js")) : undefined;
    },
  };
}

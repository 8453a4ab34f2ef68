import type { Reporter, TestModule } from "vitest/node";

/** Ends a run with the name of every test that was skipped. */
export class SkippedReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const lines = modules.flatMap((module) =>
      [...module.children.allTests("skipped")].map(
        (test) => `  ${module.relativeModuleId} > ${test.fullName}`,
      ),
    );
    console.log(lines.length === 0 ? "No test was skipped." : ["Skipped:", ...lines].join("\n"));
  }
}

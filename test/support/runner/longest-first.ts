import { BaseSequencer, type TestSpecification } from "vitest/node";

const ORDER = [
  // These follow the wall clock. Started together they leave each other enough of the cores to keep up with it.
  /\/(bad-link|soak|conformance)\.test/,
  // These start many servers, one after another.
  /\/test\/(end-to-end|server\/api)\//,
  /./,
];

const rank = ({ moduleId }: TestSpecification) => ORDER.findIndex((pattern) => pattern.test(moduleId));

/** Starts the long files first, so that the short ones fill the cores while they wait, and none runs on alone. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    return files.toSorted((a, b) => rank(a) - rank(b) || a.moduleId.localeCompare(b.moduleId));
  }
}

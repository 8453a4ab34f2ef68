import type { z } from "zod";
import { type Path, parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError, refusalOf } from "../../../shared/errors/input-error.ts";
import { parseYaml } from "./parse-yaml.ts";
import { MEBIBYTE } from "./read-bytes.ts";
import { readText } from "./read-text.ts";

export const MAX_DOCUMENT_BYTES = 4 * MEBIBYTE;

/** Data from a user, which knows where each of its values was written. */
export class Document {
  readonly data: unknown;
  /** For example `fleet.yaml:4`. */
  readonly placeOf: (path: Path) => string;

  constructor(data: unknown, placeOf: (path: Path) => string) {
    this.data = data;
    this.placeOf = placeOf;
  }

  /** Throws an InputError with a line `file:line: cause. way out` for each problem. */
  parse<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    return parseOrExplain(schema, this.data, this.placeOf);
  }

  /** An error at the value at `path`, or at the nearest one around it that was written. */
  errorAt(path: Path, message: string): InputError {
    return new InputError(`${this.placeOf(path)}: ${message}`);
  }

  /** The value at `path` as a document of its own, to be checked by itself. */
  part(path: Path, data: unknown): Document {
    return new Document(data, (inner) => this.placeOf([...path, ...inner]));
  }

  /** Runs `read`, and places any InputError from it at `path`. */
  at<T>(path: Path, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw this.errorAt(path, refusalOf(error));
    }
  }
}

/** JSON is YAML too, so one parser serves both, whatever the file is called. */
export function parseDocument(text: string, file: string): Document {
  const { data, lineOf } = parseYaml(text, file);
  return new Document(data, (path) => `${file}:${lineOf(path)}`);
}

/** Reads a YAML or JSON file. */
export function readDocument(file: string): Document {
  return parseDocument(readText(file, MAX_DOCUMENT_BYTES), file);
}

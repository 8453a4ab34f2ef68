import { InputError, refusalOf } from "../../../shared/errors/input-error.ts";

/** The line that a reader has reached. */
export interface Cursor {
  line: number;
}

/** Runs `read`, and puts the file and the line that it had reached before any InputError that it throws. */
export function withPlace<Result>(file: string, read: (cursor: Cursor) => Result): Result {
  const cursor = { line: 1 };
  try {
    return read(cursor);
  } catch (error) {
    throw new InputError(`${file}:${cursor.line}: ${refusalOf(error)}`);
  }
}

/** Gives the number of the line that holds an offset. Ask in rising order. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let end = text.indexOf("\n");
  return (offset) => {
    for (; end >= 0 && end < offset; line++) end = text.indexOf("\n", end + 1);
    return line;
  };
}

/** Each line that is not blank. A huge file is never held as a list of lines. */
export function* filledLines(
  text: string,
): Generator<[trimmed: string, number: number, whole: string, start: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const whole = text.slice(start, end);
    const trimmed = whole.trim();
    if (trimmed !== "") yield [trimmed, number, whole, start];
    start = end + 1;
  }
}

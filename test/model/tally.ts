/** How often each kind of step had each outcome, and each check had something to hold. */
export class Tally {
  readonly counts = new Map<string, number>();

  count(what: string) {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  toString() {
    return [...this.counts.keys()]
      .sort()
      .map((what) => `${`${this.counts.get(what)}`.padStart(10)}  ${what}`)
      .join("\n");
  }
}

/** The index of the last item whose key is at most `key`, or −1. The items are in order of their keys. */
export function indexAt<Item>(items: readonly Item[], keyOf: (item: Item) => number, key: number): number {
  let [low, high] = [-1, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    if (item !== undefined && keyOf(item) <= key) low = middle;
    else high = middle;
  }
  return low;
}

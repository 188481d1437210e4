export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** A key for two ends, the same in either order. */
export function pairKey(from: string, to: string): string {
  return JSON.stringify([from, to].sort());
}

export interface History<T> {
  past: T[];
  present: T;
  future: T[];
  /** Changes that carry the same gesture, such as the steps of one drag, are undone as one. */
  gesture?: unknown;
}

const DEPTH = 200;

export function record<T>(history: History<T>, present: T, gesture?: unknown): History<T> {
  const continues = gesture !== undefined && gesture === history.gesture;
  const past = continues ? history.past : [...history.past, history.present].slice(-DEPTH);
  return { past, present, future: [], gesture };
}

export function undone<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  if (past.length === 0) return history;
  return { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redone<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  if (future.length === 0) return history;
  return { past: [...past, present], present: future[0], future: future.slice(1) };
}

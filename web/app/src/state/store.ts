import { useEffect, useState } from "preact/hooks";

/** A value that outlives pages. A component that uses it is drawn again when it changes. */
export interface Store<T> {
  get(): T;
  set(value: T): void;
  use(): T;
}

export function store<T>(first: T): Store<T> {
  let current = first;
  const listeners = new Set<() => void>();
  function useValue(): T {
    const [, setSeen] = useState([current]);
    useEffect(() => {
      const listener = (): void => setSeen((seen) => (seen[0] === current ? seen : [current]));
      listeners.add(listener);
      listener();
      return () => void listeners.delete(listener);
    }, []);
    return current;
  }
  return {
    get: () => current,
    set(value) {
      current = value;
      for (const listener of listeners) listener();
    },
    use: useValue,
  };
}

import { useEffect, useState } from "preact/hooks";

export interface Load<T> {
  /** The latest result. It stays while a newer one is on its way, so that nothing flickers. */
  data: T | undefined;
  error: unknown;
  isLoading: boolean;
  reload: () => void;
}

/** Runs `load` whenever one of `inputs` changes, and drops what an earlier run gives. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Load<T> {
  const [state, setState] = useState<Omit<Load<T>, "reload">>({ data: undefined, error: null, isLoading: true });
  const [round, setRound] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const finish = (data: T | undefined, error: unknown): void => {
      if (!controller.signal.aborted) setState({ data, error, isLoading: false });
    };
    setState(({ data }) => ({ data, error: null, isLoading: true }));
    load(controller.signal).then(
      (data) => finish(data, null),
      (error: unknown) => finish(undefined, error),
    );
    return () => controller.abort();
  }, [...inputs, round]);
  return { ...state, reload: () => setRound((last) => last + 1) };
}

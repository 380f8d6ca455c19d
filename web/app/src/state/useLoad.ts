import { useEffect, useMemo, useState } from "preact/hooks";

export interface Load<T> {
  /** The latest result. It stays while a newer one is on its way, so that nothing flickers. */
  data: T | undefined;
  error: unknown;
  isLoading: boolean;
  reload: () => void;
}

/** Runs `load` whenever one of `inputs` changes, and drops what an earlier run gives. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Load<T> {
  const [state, setState] = useState<{ data?: T; error?: unknown; run?: symbol }>({});
  const [round, setRound] = useState(0);
  // Effects come after a paint. With this, the very render in which an input changes is known to be loading.
  const run = useMemo(() => Symbol(), [...inputs, round]);
  useEffect(() => {
    const controller = new AbortController();
    const finish = (data: T | undefined, error: unknown): void => {
      if (!controller.signal.aborted) setState({ data, error, run });
    };
    load(controller.signal).then(
      (data) => finish(data, null),
      (error: unknown) => finish(undefined, error),
    );
    return () => controller.abort();
  }, [run]);
  const isLoading = state.run !== run;
  const reload = (): void => setRound((last) => last + 1);
  return { data: state.data, error: isLoading ? null : state.error, isLoading, reload };
}

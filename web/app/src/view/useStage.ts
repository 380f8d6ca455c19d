import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Stage } from "./Stage";

export const NO_WEBGL = "This browser gives no WebGL, so the model cannot be shown in 3D.";

/** A stage in the element that gets the ref. It is undefined at first, and null without WebGL. */
export function useStage(): [RefObject<HTMLDivElement | null>, Stage | null | undefined] {
  const host = useRef<HTMLDivElement>(null);
  const [stage, setStage] = useState<Stage | null>();
  useLayoutEffect(() => {
    try {
      const own = host.current && new Stage(host.current);
      setStage(own);
      return () => own?.dispose();
    } catch {
      setStage(null);
    }
  }, []);
  return [host, stage];
}

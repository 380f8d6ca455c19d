import { CircleAlert } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { message } from "../state/notices";
import type { Load } from "../state/useLoad";

export function Spinner({ label = "Loading" }: { label?: string }): VNode {
  return <span class="spinner" role="status" aria-label={label} />;
}

export function Failure({ error, retry }: { error: unknown; retry?: () => void }): VNode {
  return (
    <div class="status" role="alert">
      <CircleAlert class="danger" size={26} />
      <p class="prose">{message(error)}</p>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="status">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** What was loaded, or else that it is loading or why it failed. */
export function Loaded<T>({
  from,
  children,
}: {
  from: Load<T>;
  children: (data: T) => ComponentChildren;
}): ComponentChildren {
  if (from.error) return <Failure error={from.error} retry={from.reload} />;
  if (from.data !== undefined) return children(from.data);
  return (
    <div class="status">
      <Spinner />
    </div>
  );
}

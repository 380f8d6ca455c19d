import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useSession } from "../state/session";

interface Props {
  text: string;
  href?: string;
  look?: "given" | "suggested";
  onRemove?: () => unknown;
}

export function Chip({ text, href, look, onRemove }: Props): VNode {
  const { can_write } = useSession();
  return (
    <span class={`chip ${look ?? ""}`} title={look === "suggested" ? "Suggested" : undefined}>
      {href ? <a href={href}>{text}</a> : <span>{text}</span>}
      {onRemove && can_write && (
        <button type="button" aria-label={`Remove ${text}`} onClick={onRemove}>
          <X size={12} />
        </button>
      )}
    </span>
  );
}

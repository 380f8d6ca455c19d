import type { LucideIcon } from "lucide-preact";
import type { VNode } from "preact";

interface Props {
  icon: LucideIcon;
  label: string;
  /** The key that does the same. */
  shortcut?: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => unknown;
}

export function IconButton({ icon: Icon, label, shortcut, pressed, disabled, onClick }: Props): VNode {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button
      type="button"
      class="icon"
      aria-label={label}
      aria-pressed={pressed}
      title={title}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon size={16} />
    </button>
  );
}

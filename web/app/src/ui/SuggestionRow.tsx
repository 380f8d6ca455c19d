import { Check, X } from "lucide-preact";
import type { VNode } from "preact";
import type { Suggestion } from "../api/types";
import { useSession } from "../state/session";
import type { Verdict } from "../state/useAsset";
import { percent } from "./format";
import { IconButton } from "./IconButton";

export function Confidence({ of }: { of: Suggestion }): VNode {
  const band = of.confidence < 0.5 ? "low" : of.confidence < 0.8 ? "middle" : "high";
  return (
    <span class={`confidence ${band}`} title={`Confidence, from ${of.method}`}>
      {percent(of.confidence)}
    </span>
  );
}

interface Props {
  suggestion: Suggestion;
  swatch?: string;
  isCurrent: boolean;
  onChoose: () => void;
  onJudge: (verdict: Verdict) => unknown;
}

export function SuggestionRow({ suggestion, swatch, isCurrent, onChoose, onJudge }: Props): VNode {
  const { can_write } = useSession();
  const { name, topic, summary } = suggestion;
  const spoken = topic === "landmark" ? summary : name;
  return (
    <li class="row">
      <button type="button" class="entry" aria-current={isCurrent} title={summary} onClick={onChoose}>
        {swatch && <span class="swatch" style={{ background: swatch }} />}
        <span class="line grow">
          {spoken} {!["part", "landmark"].includes(topic) && <span class="faint">{summary}</span>}
        </span>
        <Confidence of={suggestion} />
      </button>
      {can_write && (
        <IconButton icon={Check} label={`Accept ${spoken}`} shortcut="A" onClick={() => onJudge("accept")} />
      )}
      {can_write && <IconButton icon={X} label={`Reject ${spoken}`} shortcut="R" onClick={() => onJudge("reject")} />}
    </li>
  );
}

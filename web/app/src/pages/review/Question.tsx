import { Check, X } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Suggestion } from "../../api/types";
import { tell } from "../../state/notices";
import { useSession } from "../../state/session";
import { type OpenAsset, useAsset } from "../../state/useAsset";
import { useKeys } from "../../state/useKeys";
import { ConceptPicker } from "../../ui/ConceptPicker";
import { assetLink } from "../../ui/links";
import { Loaded } from "../../ui/Status";
import { Confidence } from "../../ui/SuggestionRow";
import { labelColours, SELECTED } from "../../view/palette";
import { partLabels } from "../../view/triangles";
import { partOf, useEvidence } from "../../view/useEvidence";
import { Viewer } from "../../view/Viewer";

interface Props {
  suggestion: Suggestion;
  /** Gives back what takes the latest verdict back. */
  onJudged: (suggestion: Suggestion, undo: () => Promise<unknown>) => () => Promise<void>;
  onSkip: () => void;
}

function wording({ topic, name, summary }: Suggestion): string {
  const questions: Record<string, string> = {
    class: `Is its class “${summary}”?`,
    up: "Does it stand the right way up?",
    front: "Does it face the way of the arrow?",
    size: `Is it ${summary} in reality?`,
    body: `Is it a ${summary}?`,
    part: `Is this its ${name}?`,
    landmark: `Is this its ${summary}?`,
    skeleton: "Does this skeleton fit?",
  };
  return questions[topic] ?? `Is this a ${name.replace(/ \d+$/, "").replace("storage", "storage space")}?`;
}

/** One suggestion in 3D, with the verdicts on it. */
export function Question(props: Props): VNode {
  return <Loaded from={useAsset(props.suggestion.asset)}>{(asset) => <Asked {...props} asset={asset} />}</Loaded>;
}

function Asked({ asset, suggestion, onJudged, onSkip }: Props & { asset: OpenAsset }): VNode {
  const { details, editor, parts } = asset;
  const { can_write } = useSession();
  const [isSaving, setSaving] = useState(false);
  // The asset before stays in view until this one has come.
  const shown = details.id === suggestion.asset ? suggestion : undefined;
  const part = partOf(shown, parts);
  const colours = useMemo(
    () => part && labelColours(partLabels([part], details.triangles), () => SELECTED),
    [part, details.triangles],
  );
  const marks = useEvidence(asset, shown);
  const isReady = can_write && shown !== undefined && !isSaving;

  async function decide(edit: () => Promise<unknown>, told: string): Promise<void> {
    setSaving(true);
    if (await edit())
      tell(
        `${details.name}: ${told}`,
        onJudged(suggestion, () => editor.travel("undo")),
      );
    setSaving(false);
  }
  const accept = (): Promise<void> => decide(() => editor.judge("accept", [suggestion]), `accepted ${suggestion.name}`);
  const reject = (): Promise<void> => decide(() => editor.judge("reject", [suggestion]), `rejected ${suggestion.name}`);
  useKeys({ a: isReady && accept, r: isReady && reject });
  const isOfWhole = ["class", "up", "front", "size"].includes(suggestion.topic);
  return (
    <div class="asked">
      <Viewer details={details} colours={colours} isTint marks={marks} isBusy={!shown} />
      <section class="question" aria-label="Question">
        <div class="grow">
          <h2 class="prose">{wording(suggestion)}</h2>
          <p class="faint prose">
            <a href={assetLink(suggestion.asset)}>{suggestion.asset_name}</a> · <Confidence of={suggestion} /> from{" "}
            {suggestion.method}
            {suggestion.topic === "feature" && ` · ${suggestion.summary}`}
          </p>
        </div>
        {suggestion.topic === "class" && can_write ? (
          <ConceptPicker
            label="Or say what it is"
            onPick={({ iri, label }) => isReady && decide(() => editor.say({ classes: [iri] }), label)}
          />
        ) : (
          <a class="button" href={assetLink(suggestion.asset, isOfWhole ? undefined : suggestion.iri)}>
            {can_write && (isOfWhole || part) ? "Correct it" : "Open"}
          </a>
        )}
        <button type="button" onClick={onSkip}>
          Skip <kbd>S</kbd>
        </button>
        <button type="button" disabled={!isReady} onClick={reject}>
          <X size={16} /> Reject <kbd>R</kbd>
        </button>
        <button type="button" class="primary" disabled={!isReady} onClick={accept}>
          <Check size={16} /> Accept <kbd>A</kbd>
        </button>
      </section>
    </div>
  );
}

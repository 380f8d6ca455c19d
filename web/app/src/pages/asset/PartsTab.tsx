import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { assetUrl } from "../../api/client";
import { changed } from "../../state/address";
import type { OpenAsset } from "../../state/useAsset";
import { Facts, Section } from "../../ui/Facts";
import { length } from "../../ui/format";
import { assetLink } from "../../ui/links";
import { FEATURE_COLOURS } from "../../view/marks";
import { partSwatch } from "../../view/palette";

export function PartsTab({ asset: { details, parts } }: { asset: OpenAsset }): VNode {
  const { id, features, body } = details;
  return (
    <>
      <Section title="Named parts" aside={parts.length > 0 && <a href={changed({ show: "parts" })}>Show</a>}>
        {parts.length === 0 && (
          <p class="faint">
            None yet. <a href={`/assets/${id}/annotate`}>Name its parts</a>, and they can be searched for.
          </p>
        )}
        <ul>
          {parts.map((part, index) => (
            <li key={part.id} class="row">
              <a class="entry" href={assetLink(id, part.id)}>
                <span class="swatch" style={{ background: partSwatch(index) }} />
                <span class="line grow">{part.name}</span>
                <span class="faint">{part.is_suggested ? "suggested" : part.classes.join(", ")}</span>
              </a>
              <a
                class="button icon"
                download
                href={assetUrl(id, "/model", { part: part.name })}
                aria-label={`Download ${part.name}`}
                title="Download as GLB"
              >
                <Download size={15} />
              </a>
            </li>
          ))}
        </ul>
      </Section>
      {features.length > 0 && (
        <Section title="Features" aside={<a href={changed({ marks: "features" })}>Show</a>}>
          <ul>
            {features.map(({ name, kind, offers }) => (
              <li key={name} class="entry still">
                <span class="swatch" style={{ background: FEATURE_COLOURS[kind] }} />
                <span class="grow">{name}</span>
                <span class="faint line">{offers.join(", ")}</span>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {Object.keys(body.measures).length > 0 && (
        <Section title="Body measures">
          <Facts of={Object.entries(body.measures).map(([name, metres]) => [name, length(metres)])} />
        </Section>
      )}
    </>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Found } from "../../api/types";
import { changed } from "../../state/address";
import { Section } from "../../ui/Facts";
import { compact } from "../../ui/format";
import { filter } from "../../ui/links";

const TITLES = {
  class: "Class",
  in: "Of",
  tag: "Tag",
  has: "Has",
  offers: "Can be used to",
  folder: "Folder",
  format: "Format",
};
/** So many values of each show until more are asked for. */
const SHOWN = 7;

export function Facets({ facets, text }: { facets: Found["facets"]; text: string }): VNode {
  return (
    <>
      {Object.entries(TITLES).map(([key, title]) => {
        const values = facets[key];
        return values && <Facet key={key} name={key} title={title} values={values} text={text} />;
      })}
    </>
  );
}

interface Props {
  name: string;
  title: string;
  values: Found["facets"][string];
  text: string;
}

/** Each value adds its filter to the search, or takes it out. */
function Facet({ name, title, values, text }: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  const padded = ` ${text.trim()} `;
  const entries = values.map((entry) => ({ ...entry, word: ` ${filter(name, entry.value)} ` }));
  const shown = entries.filter(({ word }, index) => isOpen || index < SHOWN || padded.includes(word));
  // A filter narrows only the last of several alternatives.
  const whole = / OR /.test(padded.replace(/\(.*\)/, "")) ? ` (${text.trim()}) ` : padded;
  return (
    <Section title={title}>
      <ul>
        {shown.map(({ value, count, word }) => {
          const isOn = padded.includes(word);
          const next = isOn ? padded.replace(word, " ") : whole + word.trimStart();
          return (
            <li key={value}>
              <a class="entry" aria-current={isOn} href={changed({ q: next.trimStart() })}>
                <span class="line grow">{value}</span>
                <span class="count">{compact(count)}</span>
              </a>
            </li>
          );
        })}
      </ul>
      {values.length > SHOWN && (
        <button type="button" class="entry faint" onClick={() => setOpen(!isOpen)}>
          {isOpen ? "Fewer" : "More…"}
        </button>
      )}
    </Section>
  );
}

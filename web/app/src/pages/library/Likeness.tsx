import { X } from "lucide-preact";
import type { VNode } from "preact";
import { assetUrl, get } from "../../api/client";
import type { Details } from "../../api/types";
import { changed, go } from "../../state/address";
import { useLoad } from "../../state/useLoad";
import { Choices } from "../../ui/Choices";
import { Section } from "../../ui/Facts";
import { IconButton } from "../../ui/IconButton";
import { assetLink } from "../../ui/links";
import { Thumb } from "../../ui/Thumb";
import type { Search } from "./useResults";

/** What a search by shape compares with. */
export function Likeness({ search: { like, part, parts, structure, files } }: { search: Search }): VNode {
  const id = like === "file" ? null : like;
  const asset = useLoad(async (signal) => (id ? get<Details>(assetUrl(id), signal) : undefined), [id]).data;
  const leave = (
    <IconButton
      icon={X}
      label="Stop comparing"
      onClick={() => go(changed({ like: null, part: null, structure: null }))}
    />
  );
  return (
    <Section title={part ? "Like this part" : "Like"} aside={leave}>
      {id ? (
        <a class="example" href={assetLink(id, part ?? undefined)}>
          <Thumb id={id} part={part ?? undefined} />
          <b class="line">{asset?.name}</b>
        </a>
      ) : (
        <b class="prose">
          {files
            .map(({ file }) => file.name)
            .slice(0, 3)
            .join(", ")}
        </b>
      )}
      {!part && !parts && (
        <Choices
          label="What to compare"
          options={[
            ["", "Shape"],
            ["structure", "Structure"],
          ]}
          chosen={structure ? "structure" : ""}
          onChoose={(kind) => go(changed({ structure: kind !== "" }), "replace")}
        />
      )}
      <p class="faint">Words and filters in the search box narrow the results.</p>
    </Section>
  );
}

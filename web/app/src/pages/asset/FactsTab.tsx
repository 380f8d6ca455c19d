import type { VNode } from "preact";
import type { Details } from "../../api/types";
import { Facts, Section } from "../../ui/Facts";
import { counted, grouped, rounded } from "../../ui/format";

/** Of a list of names, so many are shown. */
const LISTED = 12;
const TREATMENTS: Record<string, string> = {
  kept: "It was a closed solid already, and its surface was kept.",
  mended: "Its own triangles were mended into a closed solid.",
  rebuilt: "Its shells crossed or were sheets, so they were cut along their seams and joined into a closed solid.",
};

function some(names: string[]): string {
  return names.slice(0, LISTED).join(", ") + (names.length > LISTED ? ` and ${names.length - LISTED} more` : "");
}

export function FactsTab({ details }: { details: Details }): VNode {
  const { solid } = details;
  return (
    <>
      <Section title="File">
        <Facts
          of={[
            ["source", details.source],
            ["copies", some(details.copies)],
            ["id", details.id],
            ["triangles", grouped(details.triangles)],
            ["vertices", grouped(details.vertices)],
            ["size in file", details.size.map(rounded).join(" × ")],
            ["materials", some(details.materials)],
            ["textures", some(details.textures)],
            ["joints", details.joints.length > 0 && grouped(details.joints.length)],
            ["animations", some(details.animations.map(({ name }) => name || "unnamed"))],
            ["warnings", details.warnings.join("; ")],
          ]}
        />
      </Section>
      <Section title="Repair report">
        <p>{TREATMENTS[solid.treatment]}</p>
        <table class="numbers">
          <thead>
            <tr>
              <td />
              <th>Source</th>
              <th>Solid</th>
            </tr>
          </thead>
          <tbody>
            {(
              [
                ["Shells", details.shells, solid.shells],
                ["Open boundaries", details.boundaries, 0],
                ["Non-manifold edges", details.non_manifold_edges, 0],
                ["Crossing triangles", details.self_intersections, null],
                ["Genus", details.genus, solid.genus],
              ] as const
            ).map(([name, before, after]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>{before === null ? "–" : grouped(before)}</td>
                <td>{after === null ? "–" : grouped(after)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <Facts
          of={[
            [
              "steps",
              solid.steps.map(([name, count]) => `${name.replaceAll("_", " ")} (${grouped(count)})`).join(", "),
            ],
            ["deviation", `At most ${(100 * solid.deviation).toFixed(2)}% of its size`],
            [
              "segments",
              details.segmentations.map(({ name, segments }) => `${name}: ${counted(segments, "segment")}`).join(", "),
            ],
          ]}
        />
      </Section>
    </>
  );
}

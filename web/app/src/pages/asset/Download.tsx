import { Download as Arrow } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { assetUrl } from "../../api/client";
import type { Details, PartHit } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { type Fact, Facts } from "../../ui/Facts";

const FORMATS = ["glb", "obj", "ply", "stl"];

/** Offers an asset, or else one of its parts, in each form that the server writes. */
export function Download({ details: { id, name }, part }: { details: Details; part?: PartHit }): VNode {
  const [isOpen, setOpen] = useState(false);
  const links = (route: string, formats: string[], more = {}): VNode[] =>
    formats.map((format) => (
      <a key={format} class="button" download href={assetUrl(id, route, { format, part: part?.name, ...more })}>
        {format.toUpperCase()}
      </a>
    ));
  const whole: Fact[] = [
    ["With annotations", links("/export", ["glb", "ply"])],
    ["Repaired solid", links("/solid", FORMATS)],
    ["With a new rig", links("/rig", ["glb"])],
  ];
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        <Arrow size={16} /> Download
      </button>
      {isOpen && (
        <Dialog title={`Download ${part ? `${part.name} of ${name}` : name}`} onClose={() => setOpen(false)}>
          <Facts
            of={[
              ["Model", links("/model", FORMATS)],
              ...(part ? [] : whole),
              ["Picture", links("/thumbnail", ["png", "webp", "jpeg"], { size: 1024 })],
            ]}
          />
          <p class="faint">
            Models are written anew, without animations. OBJ comes as a ZIP archive with its textures.
          </p>
        </Dialog>
      )}
    </>
  );
}

import { MapPlus, X } from "lucide-preact";
import type { VNode } from "preact";
import type { Picked } from "../../api/files";
import { attempt } from "../../state/notices";
import { FileButton } from "../../ui/FileButton";
import { IconButton } from "../../ui/IconButton";
import type { Commission } from "./commission";

interface Props {
  maps: Commission["maps"];
  onChange: (maps: Commission["maps"]) => void;
}

/** The maps that a grammar builds on. They are sent as text with each request. */
export function Maps({ maps, onChange }: Props): VNode {
  const read = async ({ file }: Picked): Promise<Commission["maps"][number]> => {
    if (!/\.(geojsonl?|json|osm|xml)$/i.test(file.name))
      throw new Error(`${file.name}: this page takes GeoJSON and OpenStreetMap's XML. The command takes the others.`);
    return { name: file.name, text: await file.text() };
  };
  return (
    <div class="toolbar">
      <FileButton onPick={(files) => attempt(async () => onChange([...maps, ...(await Promise.all(files.map(read)))]))}>
        <MapPlus size={15} /> Add a map
      </FileButton>
      <span class="faint line grow">{maps.map(({ name }) => name).join(", ") || "GeoJSON or OpenStreetMap XML"}</span>
      <IconButton icon={X} label="Remove the maps" disabled={maps.length === 0} onClick={() => onChange([])} />
    </div>
  );
}

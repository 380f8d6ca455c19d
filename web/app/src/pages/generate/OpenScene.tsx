import { ArrowLeft, Download } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { saveFile } from "../../api/files";
import type { Generated, Item, Reason } from "../../api/types";
import { changed } from "../../state/address";
import { attempt } from "../../state/notices";
import { useLoad } from "../../state/useLoad";
import { counted, length } from "../../ui/format";
import { assetLink } from "../../ui/links";
import { Loaded } from "../../ui/Status";
import { Thumb } from "../../ui/Thumb";
import { parseScene, SceneViewer } from "../../view/SceneViewer";
import { ask, type Commission, dataUrl } from "./commission";
import { isNoRoom, Mistake } from "./Seeds";

const FORMATS = { glb: "GLB", dae: "COLLADA", svg: "Plan", png: "PNG", json: "JSON", ttl: "RDF" };
/** The list of objects has at most so many. A click reaches any. */
const LISTED = 1000;

function formats({ generator }: Commission, scene: Generated): [string, string][] {
  return Object.entries({
    ...FORMATS,
    ...(generator === "city" && { geojson: "Lanes" }),
    ...(scene.height_map && { "height.png": "Heights" }),
  });
}

/** One scene in 3D, or else why there is none. */
export function OpenScene({ commission }: { commission: Commission }): VNode {
  const [chosen, setChosen] = useState<Item>();
  const load = useLoad(
    async (signal) => {
      const scene: Generated = await (await ask(commission, "", {}, signal)).json();
      const file = await ask(commission, "", { format: "glb" }, signal);
      setChosen(undefined);
      return { scene, model: await parseScene(await file.arrayBuffer()) };
    },
    [commission.text, commission.seed, commission.maps],
  );
  const download = async (format: string): Promise<void> =>
    saveFile(await (await ask(commission, "", { format })).blob(), `${commission.recipe}-${commission.seed}.${format}`);
  return (
    <section class="opened" aria-label="Scene">
      <div class="toolbar">
        <a class="button icon" href={changed({ seed: null })} aria-label="Back to the seeds" title="Back to the seeds">
          <ArrowLeft size={16} />
        </a>
        <h1>Seed {commission.seed}</h1>
        <span class="faint grow">{load.data && counted(load.data.scene.items.length, "object")}</span>
        {load.data && <Download size={16} class="faint" />}
        {load.data &&
          formats(commission, load.data.scene).map(([format, name]) => (
            <button
              key={format}
              type="button"
              title={`Download as .${format}`}
              onClick={() => attempt(() => download(format))}
            >
              {name}
            </button>
          ))}
      </div>
      {isNoRoom(load.error) && commission.generator === "layout" ? (
        <WhyNot commission={commission} />
      ) : load.error ? (
        <div>
          <Mistake error={load.error} />
        </div>
      ) : (
        <Loaded from={load}>
          {({ scene, model }) => (
            <>
              <SceneViewer scene={scene} model={model} chosen={chosen} onChoose={setChosen} isBusy={load.isLoading}>
                {chosen ? (
                  <Chosen item={chosen} commission={commission} />
                ) : (
                  <p class="float bottom">Click an object to see its asset.</p>
                )}
              </SceneViewer>
              <footer class="scroll faint">
                <select
                  aria-label="Object"
                  value={chosen ? scene.items.indexOf(chosen) : -1}
                  onChange={(event) => setChosen(scene.items[Number(event.currentTarget.value)])}
                >
                  <option value={-1}>Objects…</option>
                  {scene.items.slice(0, LISTED).map((item, index) => (
                    <option key={item} value={index}>
                      {item.name}
                    </option>
                  ))}
                </select>
                <p class="prose">{scene.notes.join("\n")}</p>
              </footer>
            </>
          )}
        </Loaded>
      )}
    </section>
  );
}

function Chosen({ item, commission }: { item: Item; commission: Commission }): VNode {
  const isAsset = item.origin === "library";
  return (
    <section class="chosen row" aria-label="Chosen object">
      {isAsset && <Thumb id={item.asset} />}
      <div class="grow">
        <b class="line">{item.name}</b>
        {isAsset ? (
          <a href={assetLink(item.asset)}>{item.asset_name}</a>
        ) : (
          <span>{item.origin === "built" ? "The generator built it." : "No asset answers, so this stands in."}</span>
        )}
        <p class="faint prose">{[item.size.map(length).join(" × "), ...item.rules].join(" · ")}</p>
        {commission.generator === "city" && <Why key={item} item={item} commission={commission} />}
      </div>
    </section>
  );
}

function told({ what, rule, because }: Reason, depth = 0): string[] {
  const line = `${"  ".repeat(depth)}${what}${rule ? `  (${rule})` : ""}`;
  return [line, ...because.flatMap((reason) => told(reason, depth + 1))];
}

/** The chain of rules that put something in a town. */
function Why({ item, commission }: { item: Item; commission: Commission }): VNode {
  const [reason, setReason] = useState<Reason>();
  const at = `${item.position[0]},${item.position[2]}`;
  const load = async (): Promise<void> => setReason(await (await ask(commission, "/reason", { at })).json());
  if (reason) return <pre class="reasons">{reason.because.flatMap((own) => told(own)).join("\n")}</pre>;
  return (
    <button type="button" onClick={() => attempt(load)}>
      Why is it here?
    </button>
  );
}

function WhyNot({ commission }: { commission: Commission }): VNode {
  const drawing = useLoad(
    async (signal) => {
      const { svg, name, why_not } = await (await ask(commission, "/explanation", {}, signal)).json();
      return { src: await dataUrl(new Blob([svg], { type: "image/svg+xml" })), alt: `No room for ${name}: ${why_not}` };
    },
    [commission.text, commission.seed],
  );
  return (
    <div class="scroll">
      <Loaded from={drawing}>{({ src, alt }) => <img class="explanation" src={src} alt={alt} />}</Loaded>
    </div>
  );
}

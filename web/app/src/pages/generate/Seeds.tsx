import type { VNode } from "preact";
import { ApiError } from "../../api/client";
import { changed } from "../../state/address";
import { message } from "../../state/notices";
import { useLoad } from "../../state/useLoad";
import { Spinner } from "../../ui/Status";
import { ask, type Commission, dataUrl } from "./commission";

/** Whether the recipe is sound, but something in it has no place. */
export function isNoRoom(error: unknown): boolean {
  return error instanceof ApiError && error.status === 422;
}

export function Mistake({ error }: { error: unknown }): VNode {
  return (
    <pre class="mistake" role="alert">
      {error instanceof Error ? error.message : String(error)}
    </pre>
  );
}

/** Pictures of so many seeds from the commission's own. A mistake is the same for all, so it is shown once. */
export function Seeds({ commission, count }: { commission: Commission; count: number }): VNode {
  const trial = useLoad(
    (signal) => ask(commission, "", {}, signal).then(() => commission),
    [commission.text, commission.seed, commission.maps],
  );
  if (trial.error && !isNoRoom(trial.error)) return <Mistake error={trial.error} />;
  const seeds = Array.from({ length: count }, (_, index) => commission.seed + index);
  return (
    <ul class="seeds">
      {seeds.map((seed) => (
        <Tile key={seed} commission={{ ...commission, seed }} isDue={!trial.isLoading} />
      ))}
    </ul>
  );
}

function Tile({ commission, isDue }: { commission: Commission; isDue: boolean }): VNode {
  const picture = useLoad(
    async (signal) =>
      isDue ? dataUrl(await (await ask(commission, "", { format: "png", size: 560 }, signal)).blob()) : undefined,
    [isDue],
  );
  return (
    <li>
      <a href={changed({ seed: commission.seed })} aria-busy={!picture.data && !picture.error}>
        <span class="picture">
          {picture.data && <img src={picture.data} alt="" />}
          {picture.error ? <span class="prose">{message(picture.error)}</span> : !picture.data && <Spinner />}
        </span>
        <b>Seed {commission.seed}</b>
      </a>
    </li>
  );
}

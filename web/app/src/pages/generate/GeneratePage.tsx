import { ChevronLeft, ChevronRight, Download, Play, RotateCcw } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { get } from "../../api/client";
import { saveFile } from "../../api/files";
import type { Recipe } from "../../api/types";
import { changed, go, useParameter, useTitle } from "../../state/address";
import { useDraft } from "../../state/useDraft";
import { useKeys } from "../../state/useKeys";
import { useLoad } from "../../state/useLoad";
import { Editor } from "../../ui/Editor";
import { IconButton } from "../../ui/IconButton";
import { Empty, Loaded } from "../../ui/Status";
import type { Commission } from "./commission";
import { recipeLanguage } from "./language";
import { Maps } from "./Maps";
import { OpenScene } from "./OpenScene";
import { Seeds } from "./Seeds";

const SEEDS = 6;

export function GeneratePage(): VNode {
  const recipes = useLoad((signal) => get<Recipe[]>("/api/recipes", signal), []);
  const [name] = useParameter("recipe", "living-room");
  useTitle("Generate");
  return (
    <Loaded from={recipes}>
      {(all) => {
        const recipe = all.find((own) => own.name === name);
        if (recipe) return <Studio key={name} all={all} recipe={recipe} />;
        return (
          <Empty title="There is no such recipe">
            <a href="/generate">Show the built-in ones</a>
          </Empty>
        );
      }}
    </Loaded>
  );
}

function whole(text: string, usual: number): number {
  return /^\d{1,15}$/.test(text) ? Number(text) : usual;
}

function Studio({ all, recipe }: { all: Recipe[]; recipe: Recipe }): VNode {
  const [text, setText] = useDraft(`recipe ${recipe.name}`, recipe.text);
  const [source, setSource] = useState({ text });
  const [from, setFrom] = useParameter("from", "1");
  const [seed] = useParameter("seed");
  const first = whole(from, 1);
  const [maps, setMaps] = useState<Commission["maps"]>([]);
  const { generator, name } = recipe;
  const commission = { generator, recipe: name, text: source.text, seed: whole(seed, first), maps };
  const run = (next: string): void => setSource({ text: next });
  useKeys({ "Ctrl+Enter": () => run(text) });
  return (
    <main class="workspace studio">
      <aside class="panel" aria-label="Recipe">
        <header class="toolbar">
          <select
            class="grow"
            aria-label="Built-in recipe"
            value={recipe.name}
            onChange={(event) => go(changed({ recipe: event.currentTarget.value, seed: null }))}
          >
            {[...new Set(all.map(({ generator }) => generator))].map((group) => (
              <optgroup key={group} label={group}>
                {all
                  .filter(({ generator }) => generator === group)
                  .map(({ name, summary }) => (
                    <option key={name} value={name} title={summary}>
                      {name}
                    </option>
                  ))}
              </optgroup>
            ))}
          </select>
          <IconButton
            icon={RotateCcw}
            label="Back to the built-in text"
            disabled={text === recipe.text}
            onClick={() => run(recipe.text)}
          />
          <IconButton
            icon={Download}
            label="Download the recipe"
            onClick={() => saveFile(new Blob([text]), `${recipe.name}.recipe`)}
          />
          <button type="button" class="primary" onClick={() => run(text)}>
            <Play size={15} /> Generate <kbd>Ctrl Enter</kbd>
          </button>
        </header>
        {generator === "grammar" && <Maps maps={maps} onChange={setMaps} />}
        <Editor label="Recipe text" language={recipeLanguage} source={source} onChange={setText} onRun={run} />
      </aside>
      {seed ? (
        <OpenScene commission={commission} />
      ) : (
        <section class="scroll" aria-label="Scenes">
          <div class="toolbar">
            <h1 class="grow">
              Seeds {first} to {first + SEEDS - 1}
            </h1>
            <IconButton
              icon={ChevronLeft}
              label="Earlier seeds"
              disabled={first <= 1}
              onClick={() => setFrom(String(Math.max(1, first - SEEDS)))}
            />
            <IconButton icon={ChevronRight} label="More seeds" onClick={() => setFrom(String(first + SEEDS))} />
          </div>
          <Seeds commission={commission} count={SEEDS} />
        </section>
      )}
    </main>
  );
}

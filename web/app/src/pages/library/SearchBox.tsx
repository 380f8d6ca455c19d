import { CircleHelp, Search } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { changed, go } from "../../state/address";
import { useKeys } from "../../state/useKeys";
import { Dialog } from "../../ui/Dialog";
import { IconButton } from "../../ui/IconButton";

/** A search starts once typing has paused for so long. */
const PAUSE_MS = 90;
/** A filter that still lacks its value, such as `class:` or `height:<`. */
const UNFINISHED = /[:<>=]$/;

const HELP = [
  ['"coffee table" OR desk', "A phrase, or another word"],
  ["class:seat -tag:wip", "Of a class or one below it, and without a tag"],
  ["has:handle", "With a feature, a part, a skin, an animation or a texture"],
  ["offers:sit", "What can be done with it"],
  ["triangles:<5k", "Also parts: and joints:"],
  ["height:50cm..1m", "Also width: and depth:"],
  ["format:fbx folder:props", "Where it came from"],
];

export function SearchBox({ text }: { text: string }): VNode {
  const [typed, setTyped] = useState(text);
  const [isHelping, setHelping] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  const sent = useRef(text);
  useLayoutEffect(() => {
    if (text !== sent.current) setTyped(text);
    sent.current = text;
  }, [text]);
  useEffect(() => {
    if (typed === sent.current || UNFINISHED.test(typed)) return;
    const timer = setTimeout(() => {
      const manner = sent.current === "" ? "push" : "replace";
      sent.current = typed;
      go(changed({ q: typed }), manner);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  useKeys({ "/": () => field.current?.select() });
  const toResults = (event: KeyboardEvent): void => {
    if (event.key !== "ArrowDown") return;
    event.preventDefault();
    document.querySelector<HTMLElement>(".card > a")?.focus();
  };
  return (
    <search class="search">
      <Search size={16} />
      <input
        ref={field}
        type="search"
        aria-label="Search"
        placeholder="Search by name, class, tag or part"
        spellcheck={false}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={toResults}
      />
      <IconButton icon={CircleHelp} label="How to search" onClick={() => setHelping(true)} />
      {isHelping && (
        <Dialog title="How to search" onClose={() => setHelping(false)}>
          <p>All words must occur, in a name, a class, a tag, a folder or a part. The key / jumps to the search.</p>
          <table>
            <tbody>
              {HELP.map(([example, meaning]) => (
                <tr key={example}>
                  <td>
                    <code>{example}</code>
                  </td>
                  <td>{meaning}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </Dialog>
      )}
    </search>
  );
}

import { autocompletion, closeBrackets, completeFromList } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, type StreamParser, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** The style sheet has their colours, for both themes. */
const CLASSES = tagHighlighter([
  { tag: [tags.keyword, tags.standard(tags.variableName)], class: "keyword" },
  { tag: tags.variableName, class: "variable" },
  { tag: tags.atom, class: "name" },
  { tag: [tags.string, tags.number], class: "literal" },
  { tag: tags.comment, class: "faint" },
]);

interface Props {
  label: string;
  language: StreamParser<unknown>;
  /** Each new one replaces what was typed. The text is otherwise the editor's own. */
  source: { text: string };
  /** The prefixed names to offer. */
  terms?: string[];
  onChange: (text: string) => void;
  onRun: (text: string) => void;
}

export function Editor(props: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  useLayoutEffect(() => {
    const run = ({ state }: EditorView): boolean => {
      latest.current.onRun(state.doc.toString());
      return true;
    };
    view.current = new EditorView({
      parent: host.current ?? undefined,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        closeBrackets(),
        StreamLanguage.define(props.language),
        EditorView.lineWrapping,
        syntaxHighlighting(CLASSES),
        autocompletion({
          icons: false,
          override: [
            (context) =>
              context.matchBefore(/\w+:\w*/) ? completeFromList(latest.current.terms ?? [])(context) : null,
          ],
        }),
        keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": props.label }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && latest.current.onChange(state.doc.toString()),
        ),
      ],
    });
    return () => view.current?.destroy();
  }, []);
  useLayoutEffect(() => {
    const shown = view.current?.state.doc.toString() ?? "";
    const { text } = props.source;
    if (shown !== text) view.current?.dispatch({ changes: { from: 0, to: shown.length, insert: text } });
  }, [props.source]);
  return <div class="editor" ref={host} />;
}

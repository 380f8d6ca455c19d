import type { ComponentChildren, VNode } from "preact";
import { chosenFiles, type Picked } from "../api/files";

interface Props {
  isFolder?: boolean;
  look?: "primary";
  onPick: (files: Picked[]) => unknown;
  children: ComponentChildren;
}

export function FileButton({ isFolder = false, look, onPick, children }: Props): VNode {
  const choose = (): void => {
    const input = Object.assign(document.createElement("input"), {
      type: "file",
      multiple: true,
      webkitdirectory: isFolder,
    });
    input.onchange = () => input.files?.length && onPick(chosenFiles(input.files));
    input.click();
  };
  return (
    <button type="button" class={look} onClick={choose}>
      {children}
    </button>
  );
}

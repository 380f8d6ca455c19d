/** The URL is the state of every view. Plain links within the app change it without a reload. */

import { useEffect } from "preact/hooks";
import { type Parameters, url } from "../api/client";
import { store } from "./store";

const address = store(new URL(location.href));

export const useAddress = address.use;

export function go(href: string, manner: "push" | "replace" = "push"): void {
  if (manner === "push") history.pushState(null, "", href);
  else history.replaceState(null, "", href);
  address.set(new URL(location.href));
}

/** The present URL with some parameters changed. */
export function changed(parameters: Parameters): string {
  return url(location.pathname, { ...Object.fromEntries(new URLSearchParams(location.search)), ...parameters });
}

/** One parameter of the URL, and a way to set it that adds no step to the browser's history. */
export function useParameter(name: string, usual = ""): [string, (value: string) => void] {
  const value = useAddress().searchParams.get(name) ?? usual;
  return [value, (next) => go(changed({ [name]: next === usual ? null : next }), "replace")];
}

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · Shapewright` : "Shapewright";
  }, [title]);
}

addEventListener("popstate", () => address.set(new URL(location.href)));
addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const isPlain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (link && isPlain && link.origin === location.origin && !link.hasAttribute("download") && !link.target) {
    event.preventDefault();
    go(link.href);
  }
});

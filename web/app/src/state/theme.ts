import { store } from "./store";

const system = matchMedia("(prefers-color-scheme: dark)");

/** The system's, until a person chooses. */
export const theme = store("light");

function apply(): void {
  theme.set(localStorage.getItem("theme") ?? (system.matches ? "dark" : "light"));
  document.documentElement.dataset.theme = theme.get();
}

export function switchTheme(): void {
  localStorage.setItem("theme", theme.get() === "dark" ? "light" : "dark");
  apply();
}

system.addEventListener("change", apply);
apply();

import { LogOut, Moon, Sun } from "lucide-preact";
import type { VNode } from "preact";
import { send } from "./api/client";
import logo from "./logo.svg";
import { useAddress } from "./state/address";
import { attempt } from "./state/notices";
import { useSession } from "./state/session";
import { switchTheme, theme } from "./state/theme";
import { IconButton } from "./ui/IconButton";

const SECTIONS = [
  ["/", "Library"],
  ["/review", "Review"],
  ["/generate", "Generate"],
  ["/ontology", "Ontology"],
  ["/query", "SPARQL"],
] as const;

export function Header(): VNode {
  const path = useAddress().pathname;
  const session = useSession();
  const isDark = theme.use() === "dark";
  const current = SECTIONS.findLast(([start]) => path.startsWith(start))?.[0];
  const signOut = (): Promise<unknown> => attempt(() => send("DELETE", "/api/session").then(() => location.reload()));
  return (
    <header class="header">
      <a class="brand" href="/">
        <img src={logo} alt="" width={22} height={22} />
        <span>Shapewright</span>
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map(([href, name]) => (
          <a key={href} href={href} aria-current={href === current ? "page" : undefined}>
            {name}
          </a>
        ))}
      </nav>
      {session.user && (
        <span class="faint">
          {session.user}
          {!session.can_write && " (read-only)"}
        </span>
      )}
      {session.user && <IconButton icon={LogOut} label="Sign out" onClick={signOut} />}
      <IconButton icon={isDark ? Sun : Moon} label={isDark ? "Light theme" : "Dark theme"} onClick={switchTheme} />
    </header>
  );
}

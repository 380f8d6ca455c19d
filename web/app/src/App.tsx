import type { ComponentChildren, ComponentType, VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { get } from "./api/client";
import type { Session } from "./api/types";
import { Header } from "./Header";
import { LibraryPage } from "./pages/library/LibraryPage";
import { Uploads } from "./pages/library/Uploads";
import { OntologyPage } from "./pages/ontology/OntologyPage";
import { SignIn } from "./pages/SignIn";
import { useAddress } from "./state/address";
import { SessionContext } from "./state/session";
import { useLoad } from "./state/useLoad";
import { Notices } from "./ui/Notices";
import { Empty, Failure, Loaded } from "./ui/Status";

type Page = ComponentType<{ id: string }>;

/** The pages with a 3D view or an editor are fetched when they are first opened. */
const HEAVY_PAGES: [RegExp, () => Promise<Page>][] = [
  [/^\/assets\/([^/]+)$/, async () => (await import("./pages/asset/AssetPage")).AssetPage],
  [/^\/assets\/([^/]+)\/annotate$/, async () => (await import("./pages/annotate/AnnotatePage")).AnnotatePage],
  [/^\/review$/, async () => (await import("./pages/review/ReviewPage")).ReviewPage],
  [/^\/generate$/, async () => (await import("./pages/generate/GeneratePage")).GeneratePage],
  [/^\/query$/, async () => (await import("./pages/query/QueryPage")).QueryPage],
];

export function App(): VNode {
  const session = useLoad(() => get<Session>("/api"), []);
  const path = useAddress().pathname.replace(/(.)\/$/, "$1");
  return (
    <Loaded from={session}>
      {(found) => (
        <SessionContext.Provider value={found}>
          <Header />
          <Guard key={path}>{found.can_read ? <Route path={path} /> : <SignIn onDone={session.reload} />}</Guard>
          <div class="corner">
            <Notices />
            <Uploads />
          </div>
        </SessionContext.Provider>
      )}
    </Loaded>
  );
}

function Route({ path }: { path: string }): VNode {
  if (path === "/") return <LibraryPage />;
  if (path === "/ontology") return <OntologyPage />;
  for (const [pattern, load] of HEAVY_PAGES) {
    const match = pattern.exec(path);
    if (match) return <Lazy load={load} id={decodeURIComponent(match[1] ?? "")} />;
  }
  return (
    <Empty title="There is no such page">
      <a href="/">Go to the library</a>
    </Empty>
  );
}

function Lazy({ load, id }: { load: () => Promise<Page>; id: string }): VNode {
  const page = useLoad(async () => ({ Page: await load() }), [load]);
  return <Loaded from={page}>{({ Page }) => <Page id={id} />}</Loaded>;
}

/** A fault in one page leaves the rest of the app usable. */
function Guard({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error, reset] = useErrorBoundary((cause) => console.error(cause));
  return error ? <Failure error={error} retry={reset} /> : children;
}

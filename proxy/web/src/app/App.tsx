import { Moon, Sun } from "lucide-preact";
import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import { readAbout } from "../api/about";
import { language } from "../api/client";
import { useTask } from "../api/useTask";
import { NodePicker } from "../controls/NodePicker";
import { Status } from "../controls/Status";
import { FacetsView } from "../facets/FacetsView";
import { Inspector } from "../inspector/Inspector";
import { type View, views } from "../links/link";
import { amend, go, link, resume } from "../links/navigation";
import { MapView } from "../maps/MapView";
import { QueryView } from "../queries/QueryView";
import { AroundView } from "../views/AroundView";
import { PathsView } from "../views/PathsView";
import { StartView } from "../views/StartView";
import compass from "./compass.svg";
import { isDark, toggleTheme } from "./theme";

const pages: Record<View, [title: string, page: FunctionComponent]> = {
  start: ["Start", StartView],
  around: ["Around", AroundView],
  map: ["Map", MapView],
  paths: ["Paths", PathsView],
  facets: ["Facets", FacetsView],
  query: ["Query", QueryView],
};

const languages = "ar cs da de el en es fi fr hi hu it ja ko nl no pl pt ru sv tr uk zh".split(" ");

export function App() {
  const about = useTask("about", readAbout);
  const { view, isNewer } = link.value;
  const [title, Page] = pages[view];
  const node = link.value.get("node");

  useEffect(() => {
    document.title = view === "start" ? "Portolan" : `${title} · Portolan`;
  }, [view]);
  useEffect(() => addEventListener("keydown", shortcut), []);

  return (
    <>
      <header class="bar">
        <a class="brand" href={link.value.to("start").href}>
          <img src={compass} alt="" width="26" height="26" />
          <span>Portolan</span>
        </a>
        <nav aria-label="Views">
          {views.slice(1).map((other) => (
            <a key={other} href={resume(other).href} aria-current={other === view ? "page" : undefined}>
              {pages[other][0]}
            </a>
          ))}
        </nav>
        {view !== "start" && <NodePicker label="Search" quiet onPick={(seed) => go(link.value.to("around", { seed }))} />}
        <select
          aria-label="Language of labels"
          value={language()}
          onChange={(event) => amend({ lang: event.currentTarget.value })}
        >
          {[...new Set([...languages, language()])].map((tag) => (
            <option key={tag}>{tag}</option>
          ))}
        </select>
        <button type="button" class="icon" aria-label={isDark.value ? "Light theme" : "Dark theme"} onClick={toggleTheme}>
          {isDark.value ? <Sun size={17} /> : <Moon size={17} />}
        </button>
      </header>
      {isNewer && <p class="banner">This link is from a later release. Some of it may not show.</p>}
      <main>
        <h1 class="unseen">{title}</h1>
        {about.value ? <Page /> : <Status task={about} />}
        {about.value && node && <Inspector key={node} id={node} />}
      </main>
    </>
  );
}

function shortcut(event: KeyboardEvent): void {
  const [target] = event.composedPath();
  const isTyping = target instanceof HTMLElement && (target.isContentEditable || target.matches("input, select"));
  if (event.key === "/" && !isTyping) {
    event.preventDefault();
    document.querySelector<HTMLElement>("[role=combobox]")?.focus();
  } else if (event.key === "Escape" && !isTyping) {
    amend({ node: undefined, edge: undefined });
  }
}

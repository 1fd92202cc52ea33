import { Moon, Sun } from "lucide-preact";
import type { About } from "../shared/api/about";
import { language } from "../shared/api/client";
import { NodePicker } from "../shared/controls/NodePicker";
import { isDark, toggleTheme } from "../shared/controls/theme";
import { views } from "../shared/links/link";
import { amend, go, link, resume } from "../shared/links/navigation";
import compass from "./compass.svg";
import { pages } from "./pages";
import { SourcePicker } from "./SourcePicker";
import "./bar.css";

const languages = "ar cs da de el en es fi fr hi hu it ja ko nl no pl pt ru sv tr uk zh".split(" ");

export function TopBar({ sources }: Pick<About, "sources">) {
  const current = link.value;
  return (
    <header class="bar">
      <a class="brand" href={current.to("start").href}>
        <img src={compass} alt="" width="26" height="26" />
        <span>Portolan</span>
      </a>
      <nav aria-label="Views">
        {views.map((view) => (
          <a key={view} href={resume(view).href} aria-current={view === current.view ? "page" : undefined}>
            {pages[view].title}
          </a>
        ))}
      </nav>
      {current.view !== "start" && (
        <NodePicker label="Search" quiet onPick={(seed) => go(current.to("around", { seed }))} />
      )}
      {sources.length > 1 && <SourcePicker sources={sources} />}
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
  );
}

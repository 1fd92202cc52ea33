import { useEffect } from "preact/hooks";
import { readAbout } from "../shared/api/about";
import { useTask } from "../shared/api/useTask";
import { Status } from "../shared/controls/Status";
import { readKey } from "../shared/data/steps";
import { GroupList } from "../shared/inspector/GroupList";
import { Inspector } from "../shared/inspector/Inspector";
import { link, select } from "../shared/links/navigation";
import { pages } from "./pages";
import { TopBar } from "./TopBar";

export function App() {
  const about = useTask("about", readAbout);
  const { view, isNewer } = link.value;
  const { title, Page } = pages[view];

  useEffect(() => {
    document.title = view === "start" ? "Portolan" : `${title} · Portolan`;
  }, [view]);
  useEffect(() => addEventListener("keydown", onShortcut), []);

  return (
    <>
      <TopBar sources={about.value?.sources ?? []} />
      {isNewer && <p class="banner">This link is from a later release. Some of it may not show.</p>}
      <main>
        <h1 class="unseen">{title}</h1>
        {about.value ? <Page /> : <Status task={about} />}
        {about.value && <Selection />}
      </main>
    </>
  );
}

function Selection() {
  const node = link.value.get("node");
  const group = link.value.get("group");
  if (node) {
    return <Inspector key={node} id={node} />;
  }
  if (group) {
    return <GroupList key={group} group={readKey(group).group} hasPicture={pages[link.value.view].drawsNodes} />;
  }
  return null;
}

function onShortcut(event: KeyboardEvent): void {
  const [target] = event.composedPath();
  const isTyping = target instanceof HTMLElement && (target.isContentEditable || target.matches("input, select"));
  if (isTyping) {
    return;
  }
  if (event.key === "/") {
    event.preventDefault();
    document.querySelector<HTMLElement>("[role=combobox]")?.focus();
  } else if (event.key === "Escape") {
    select();
  }
}

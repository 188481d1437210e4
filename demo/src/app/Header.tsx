import { ChevronDown, Download, Info, Link, Moon, Redo2, Shapes, Sun, Undo2 } from "lucide";
import type { ComponentChildren, VNode } from "preact";
import { useId, useRef } from "preact/hooks";
import type { MenuItem } from "../shared/state/download.ts";
import { canRedo, canUndo, level, open, redo, undo } from "../shared/state/project.ts";
import { switchTheme, theme } from "../shared/state/view.ts";
import { Button, FileButton, Icon, IconButton, type IconShape } from "../shared/ui/controls.tsx";
import { About } from "./About.tsx";
import { examples } from "./examples.ts";
import { openFiles, preloadReaders } from "./opening.ts";
import { projectDownload, share } from "./persistence.ts";

const exampleItems = examples.map((example) => ({ ...example, choose: () => open(example.open()) }));

export function Header(): VNode {
  const about = useRef<HTMLDialogElement>(null);
  const isDark = theme.value === "dark";
  return (
    <header class="header">
      <h1>
        <img src="./icon.svg" alt="" width="26" height="26" />
        gridbalance
      </h1>
      <div class="header-files">
        <Menu items={exampleItems} icon={Shapes}>
          Examples
        </Menu>
        <FileButton multiple onBrowse={preloadReaders} onPick={openFiles}>
          Open
        </FileButton>
        <Menu items={[...level.value.downloads(), projectDownload]} icon={Download}>
          Save
        </Menu>
        <Button onClick={share} icon={Link}>
          Share
        </Button>
      </div>
      <div class="header-tools">
        <IconButton label="Undo" shape={Undo2} onClick={undo} disabled={!canUndo.value} />
        <IconButton label="Redo" shape={Redo2} onClick={redo} disabled={!canRedo.value} />
        <IconButton label={isDark ? "Light theme" : "Dark theme"} shape={isDark ? Sun : Moon} onClick={switchTheme} />
        <IconButton label="About the model" shape={Info} onClick={() => about.current?.showModal()} />
      </div>
      <dialog ref={about} class="about" aria-label="About the model">
        <About close={() => about.current?.close()} />
      </dialog>
    </header>
  );
}

interface MenuProps {
  icon: IconShape;
  items: MenuItem[];
  children: ComponentChildren;
}

function Menu({ icon, items, children }: MenuProps): VNode {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const placeUnder = (button: HTMLElement): void => {
    const { left, bottom } = button.getBoundingClientRect();
    menu.current?.style.setProperty("--left", `${left}px`);
    menu.current?.style.setProperty("--top", `${bottom + 6}px`);
  };
  return (
    <>
      <button type="button" popovertarget={id} onClick={(event) => placeUnder(event.currentTarget)}>
        <Icon shape={icon} />
        {children}
        <Icon shape={ChevronDown} />
      </button>
      <div ref={menu} id={id} popover="auto" class="menu">
        {items.map(({ name, about, choose }) => (
          <button key={name} type="button" class="plain" popovertarget={id} disabled={!choose} onClick={choose}>
            {name}
            <small>{about}</small>
          </button>
        ))}
      </div>
    </>
  );
}

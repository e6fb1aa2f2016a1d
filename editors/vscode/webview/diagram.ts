// Runs in the diagram's webview: chooses which boxes to show, and answers the toolbar.
import type { Box, Drawing, FromWebview, ToWebview } from "../src/drawing";
import { arrange, bounds } from "./layout";
import { boxElement, type Card, lineElement, measure } from "./shapes";
import { onDrag, Viewport } from "./viewport";

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

const zoomStep = 1.25;
const legibleZoom = 0.6;
/** With more columns than this, only keys are shown until the user says otherwise. */
const mostColumns = 60;

const extension = acquireVsCodeApi();
const canvas = element("canvas");
const boxLayer = element("boxes");
const lineLayer = element("lines");
const search = element("search") as HTMLInputElement;
const keysOnly = element("keys-only") as HTMLInputElement;
const viewport = new Viewport(canvas, element("sheet"));

let drawing: Drawing = { boxes: [], lines: [] };
let cards = new Map<string, Card>();
/** The box that is shown with its neighbours. Without one, all are shown. */
let focused: string | undefined;
let keysOnlyChosen = false;

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`the page has no #${id}`);
  }
  return found;
}

function matches(text: string): boolean {
  const wanted = search.value.trim().toLowerCase();
  return wanted !== "" && text.toLowerCase().includes(wanted);
}

/** Returns the boxes to show, and what to call them. */
function choose(): { boxes: Box[]; caption: string } {
  const { boxes } = drawing;
  if (search.value.trim() !== "") {
    const found = boxes.filter((box) => matches(box.name) || matches(box.model) || box.columns.some(({ name }) => matches(name)));
    return { boxes: found, caption: `${String(found.length)} of ${String(boxes.length)} match` };
  } else if (focused === undefined || !boxes.some(({ name }) => name === focused)) {
    return { boxes, caption: boxes.length === 0 ? "No tables to draw." : "" };
  }
  const near = neighbourhood(focused);
  return { boxes: boxes.filter(({ name }) => near.has(name)), caption: focused + (near.size > 1 ? " and its neighbours" : " has no neighbours") };
}

/** Returns a box, those that a line joins to it, and those on the far side of its link tables. */
function neighbourhood(name: string): Set<string> {
  const near = new Set([name, ...drawing.lines.flatMap(({ from, to }) => (from === name || to === name ? [from, to] : []))]);
  const links = drawing.boxes.filter((box) => near.has(box.name) && box.columns.every((column) => joiningColumns(box).has(column.name)));
  for (const { from, to } of drawing.lines) {
    if (links.some((link) => link.name === from)) {
      near.add(to);
    }
  }
  return near;
}

function joiningColumns(box: Box): Set<string> {
  return new Set(drawing.lines.flatMap((line) => (line.from === box.name ? line.columns : [])));
}

/** Draws the boxes. After an edit they stay where the user has put them, as long as they are the same ones and do not collide. */
function draw(afterEdit = false): void {
  const { boxes, caption } = choose();
  element("status").textContent = caption;
  element("all").textContent = `Show all ${String(drawing.boxes.length)}`;
  element("all").hidden = boxes.length === drawing.boxes.length;
  if (!keysOnlyChosen) {
    keysOnly.checked = boxes.length > 1 && boxes.flatMap(({ columns }) => columns).length > mostColumns;
    keysOnly.indeterminate = keysOnly.checked && boxes.some(({ name }) => name === focused); // that one stays whole
  }

  const elements = new Map(boxes.map((box) => [box.name, elementOf(box)]));
  boxLayer.replaceChildren(...elements.values());
  const before = cards;
  cards = new Map([...elements].map(([name, made]) => [name, measure(made)]));
  const same = afterEdit && before.size === cards.size && [...cards.keys()].every((name) => before.has(name));
  for (const [name, card] of same ? cards : []) {
    Object.assign(card, { x: before.get(name)?.x, y: before.get(name)?.y });
  }
  if (cards.size > 0 && (!same || collisions(cards) > collisions(before))) {
    arrange(cards, drawing.lines, canvas.clientWidth / Math.max(canvas.clientHeight, 1) || 1);
    viewport.fit(bounds(cards.values()), legibleZoom, cards.get(focused ?? ""));
  }
  cards.forEach(place);
  drawLines();
}

function collisions(among: Map<string, Card>): number {
  const all = [...among.values()];
  const collide = (a: Card, b: Card) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  return all.filter((a) => all.some((b) => collide(a, b))).length;
}

function elementOf(box: Box): HTMLElement {
  const joining = joiningColumns(box);
  const whole = !keysOnly.checked || (keysOnly.indeterminate && box.name === focused);
  const made = boxElement(box, {
    matches,
    types: whole,
    shows: ({ name, keys }) => whole || keys.length > 0 || joining.has(name) || matches(name),
    reveal(where) {
      extension.postMessage({ kind: "reveal", place: where });
    },
    focus() {
      focusOn(box.name);
    },
  });
  made.classList.toggle("focused", box.name === focused);
  made.addEventListener("pointerenter", () => {
    drawLines(box.name);
  });
  made.addEventListener("pointerleave", () => {
    drawLines();
  });
  onDrag(made, (dx, dy) => {
    const card = cards.get(box.name);
    if (card) {
      viewport.adjusted = true;
      card.x += dx / viewport.zoom;
      card.y += dy / viewport.zoom;
      place(card);
      drawLines(box.name);
    }
  });
  return made;
}

function place(card: Card): void {
  card.element.style.translate = `${String(card.x)}px ${String(card.y)}px`;
}

/** Draws the lines, and lights up those of the box under the pointer. */
function drawLines(pointed?: string): void {
  lineLayer.replaceChildren(
    ...drawing.lines.flatMap((line) => {
      const [from, to] = [cards.get(line.from), cards.get(line.to)];
      return from && to ? [lineElement(line, from, to, line.from === pointed || line.to === pointed)] : [];
    }),
  );
}

function focusOn(box: string | undefined): void {
  focused = box;
  search.value = "";
  draw();
}

const buttons = {
  all: focusOn.bind(null, undefined),
  "zoom-in": viewport.magnify.bind(viewport, zoomStep, undefined, undefined),
  "zoom-out": viewport.magnify.bind(viewport, 1 / zoomStep, undefined, undefined),
  fit() {
    if (cards.size > 0) {
      viewport.fit(bounds(cards.values()));
      viewport.adjusted = true;
    }
  },
  copy() {
    extension.postMessage({ kind: "copy" });
  },
};
for (const [id, action] of Object.entries(buttons)) {
  element(id).addEventListener("click", action);
}
search.addEventListener("input", () => {
  draw();
});
keysOnly.addEventListener("change", () => {
  keysOnlyChosen = true;
  draw();
});
window.addEventListener("resize", () => {
  if (!viewport.adjusted && canvas.clientWidth > 0) {
    draw();
  }
});
window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  // The first click into the panel brings the same drawing again, and a redraw would swallow the next.
  const changed = JSON.stringify(data.drawing) !== JSON.stringify(drawing);
  drawing = data.drawing;
  if (data.start) {
    focusOn(data.start.box);
  } else if (changed) {
    draw(true);
  }
});
extension.postMessage({ kind: "ready" });

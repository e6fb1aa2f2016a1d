// Makes the elements of boxes and lines. Names reach the page only as text.
import type { Box, Column, Line, Place } from "../src/drawing";
import type { Rectangle } from "./layout";

/** A box on the sheet. */
export interface Card extends Rectangle {
  element: HTMLElement;
  /** How far below the top each column's row has its middle. */
  rows: Map<string, number>;
}

export interface CardOptions {
  /** Whether types are written out, and not only in tooltips. */
  types: boolean;
  shows(column: Column): boolean;
  matches(text: string): boolean;
  reveal(place: Place): void;
  /** Shows the box with its neighbours. */
  focus(): void;
}

const headerMiddle = 15;

function make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function boxElement(box: Box, options: CardOptions): HTMLElement {
  const leadTo = (element: HTMLElement, place: Place | undefined) => {
    if (place) {
      element.addEventListener("click", () => {
        options.reveal(place);
      });
    }
    return element;
  };
  const model = box.model === box.name ? "" : box.model;
  const title = leadTo(make("button", "title", make("b", "", box.name), make("span", "model", model)), box.location);
  title.title = "Go to the source";
  const focus = Object.assign(make("button", "focus", "◎"), { title: `Show the neighbours of ${box.name}` });
  focus.ariaLabel = focus.title;
  focus.addEventListener("click", () => {
    options.focus();
  });

  const shown = box.columns.filter((column) => options.shows(column));
  const rows = shown.map((column) => {
    const type = column.type + (column.nullable ? "" : " NOT NULL");
    const row = make("div", "row", make("span", "keys", column.keys.join(" ")), make("span", "name", column.name));
    row.append(make("span", "type", options.types ? type : ""));
    row.title = type;
    row.dataset.column = column.name;
    row.classList.toggle("match", options.matches(column.name));
    return leadTo(row, column.location);
  });
  const hidden = box.columns.length - shown.length;
  const rest = hidden > 0 ? [make("div", "more", `${String(hidden)} more`)] : [];
  const element = make("section", "box", make("header", "", title, focus), ...rows, ...rest);
  element.ariaLabel = box.name;
  element.classList.toggle("match", options.matches(box.name) || options.matches(box.model));
  return element;
}

/** Reads the sizes of a box's element, which must be on the page. */
export function measure(element: HTMLElement): Card {
  const rows = [...element.querySelectorAll<HTMLElement>(".row")];
  return {
    element,
    x: 0,
    y: 0,
    width: element.offsetWidth,
    height: element.offsetHeight,
    rows: new Map(rows.map((row) => [row.dataset.column ?? "", row.offsetTop + row.offsetHeight / 2])),
  };
}

/** Draws a curve from the row that holds the key to the head of the box that it refers to. */
export function lineElement(line: Line, from: Card, to: Card, lit: boolean): SVGElement {
  const overlap = from.x < to.x + to.width + 30 && to.x < from.x + from.width + 30;
  // 1 leaves a box by its right side, -1 by its left.
  const fromSide = overlap || from.x < to.x ? 1 : -1;
  const toSide = overlap ? 1 : -fromSide;
  const x1 = from.x + (fromSide > 0 ? from.width : 0);
  const y1 = from.y + (from.rows.get(line.columns[0] ?? "") ?? headerMiddle + (from === to ? 10 : 0));
  const x2 = to.x + (toSide > 0 ? to.width : 0);
  const y2 = to.y + headerMiddle;
  const reach = overlap ? 36 : Math.max(24, Math.abs(x2 - x1) / 2);
  const stub = 10;
  const curve = ["M", x1, y1, "h", stub * fromSide, "C", x1 + reach * fromSide, y1, x2 + reach * toSide, y2, x2 + stub * toSide, y2, "H", x2];
  const crowsFoot = line.single ? [] : ["M", x1, y1 - 5, "l", stub * fromSide, 5, "L", x1, y1 + 5];
  const head = line.inherits ? ["M", x2, y2, "l", stub * toSide, -5, "v", 10, "z"] : ["M", x2 + 6 * toSide, y2 - 5, "v", 10];

  const group = svg("g", { class: lit ? "line lit" : "line" });
  const title = svg("title", {});
  title.textContent = line.inherits ? line.label : `${line.from} (${line.label}) refers to ${line.to}`;
  group.append(
    title,
    svg("path", { d: curve.join(" "), class: line.enforced ? "" : "unenforced" }),
    svg("path", { d: [...crowsFoot, ...head].join(" ") }),
  );
  return group;
}

function svg(tag: string, attributes: Record<string, string>): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  return element;
}

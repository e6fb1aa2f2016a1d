// Zooms and moves the sheet on which the diagram is drawn.
import type { Rectangle } from "./layout";

const margin = 24;
const [leastZoom, mostZoom] = [0.05, 3];

/** The pointer may slip this many pixels during a click. */
const clickTolerance = 4;

export class Viewport {
  zoom = 1;
  /** Whether the user has changed the picture since it was last laid out. */
  adjusted = false;
  private x = 0;
  private y = 0;

  constructor(
    private readonly canvas: HTMLElement,
    private readonly sheet: HTMLElement,
  ) {
    onDrag(canvas, (dx, dy) => {
      this.move(dx, dy);
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (event.ctrlKey || event.metaKey) {
        const { left, top } = canvas.getBoundingClientRect();
        this.magnify(Math.exp(-Math.max(-40, Math.min(event.deltaY, 40)) / 200), event.clientX - left, event.clientY - top);
      } else {
        this.move(-event.deltaX, -event.deltaY);
      }
    });
  }

  /** Multiplies the zoom, and keeps one point of the panel in place. */
  magnify(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const change = Math.max(leastZoom, Math.min(this.zoom * factor, mostZoom)) / this.zoom;
    this.zoom *= change;
    this.move((this.x - x) * (change - 1), (this.y - y) * (change - 1));
  }

  /** Shows all of an area or, if that takes less than some zoom, as much as fits around its most important part. */
  fit(area: Rectangle, least = leastZoom, part = area): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.zoom = Math.max(least, Math.min(1, (clientWidth - 2 * margin) / area.width, (clientHeight - 2 * margin) / area.height));
    const offset = (room: number, start: number, size: number, middle: number) => {
      const spare = room - size * this.zoom;
      const wanted = room / 2 - (middle - start) * this.zoom;
      return (spare >= 2 * margin ? spare / 2 : Math.max(spare - margin, Math.min(wanted, margin))) - start * this.zoom;
    };
    this.x = offset(clientWidth, area.x, area.width, part === area ? area.x : part.x + part.width / 2);
    this.y = offset(clientHeight, area.y, area.height, part === area ? area.y : part.y + part.height / 2);
    this.move(0, 0);
    this.adjusted = false;
  }

  private move(dx: number, dy: number): void {
    this.adjusted = true;
    this.x += dx;
    this.y += dy;
    this.sheet.style.transform = `translate(${String(this.x)}px, ${String(this.y)}px) scale(${String(this.zoom)})`;
  }
}

/**
 * Reports each step by which an element is dragged. A drag is no click on what it started from.
 * The page follows the pointer, since a redraw may replace the element on the way.
 */
export function onDrag(element: HTMLElement, step: (dx: number, dy: number) => void): void {
  element.addEventListener("pointerdown", (start) => {
    start.stopPropagation();
    if (start.button !== 0) {
      return;
    }
    let last = start;
    const follow = (event: PointerEvent) => {
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (last !== start || Math.hypot(dx, dy) > clickTolerance) {
        last = event;
        step(dx, dy);
      }
    };
    const drag = new AbortController();
    const listen = (type: "pointermove" | "pointerup" | "pointercancel", act: (event: PointerEvent) => void) => {
      window.addEventListener(type, act, { signal: drag.signal });
    };
    listen("pointermove", (event) => {
      if (event.buttons === 0) {
        drag.abort(); // it was released outside the page
        return;
      }
      follow(event);
      if (last !== start) {
        document.body.setPointerCapture(event.pointerId);
      }
    });
    listen("pointerup", (event) => {
      follow(event);
      drag.abort();
    });
    listen("pointercancel", () => {
      drag.abort();
    });
  });
}

// Runs in the diagram's webview: draws the Mermaid text that the extension posts.
export {};

declare function acquireVsCodeApi(): { postMessage(message: "ready" | "copy"): void };
declare const mermaid: {
  initialize(config: object): void;
  render(id: string, text: string): Promise<{ svg: string }>;
};

const zoomStep = 1.25;
const smallestLegibleZoom = 0.7;
const extension = acquireVsCodeApi();
const canvas = element("canvas");
const status = element("status");

let source: string | undefined;
let drawings = 0;
/** Unset while the diagram is fitted to the panel. */
let zoom: number | undefined;
/** Until the user asks to see everything, fitting stops while the text can still be read. */
let smallestFit = smallestLegibleZoom;

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`the page has no #${id}`);
  }
  return found;
}

async function draw(): Promise<void> {
  const drawing = ++drawings;
  if (!source?.includes("{")) {
    canvas.replaceChildren();
    status.textContent = source === undefined ? "" : "No tables to draw.";
    return;
  }
  const light = document.body.matches(".vscode-light, .vscode-high-contrast-light");
  // Mermaid's own limits are too low for a few hundred tables.
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: "strict",
    suppressErrorRendering: true,
    theme: light ? "neutral" : "dark",
    maxTextSize: 5_000_000,
    maxEdges: 10_000,
  });
  status.textContent = "Drawing…";
  try {
    const { svg } = await mermaid.render(`diagram-${String(drawing)}`, source);
    if (drawing === drawings) {
      const { scrollLeft, scrollTop } = canvas;
      canvas.innerHTML = svg;
      status.textContent = "";
      resize();
      canvas.scrollTo(scrollLeft, scrollTop);
    }
  } catch (error) {
    status.textContent = `The diagram could not be drawn: ${error instanceof Error ? error.message : String(error)}`;
  }
}

/** Multiplies the zoom by a factor, keeping the middle of the panel in place. */
function resize(factor?: number): void {
  const svg = canvas.querySelector("svg");
  if (!svg) {
    return;
  }
  const { width, height } = svg.viewBox.baseVal;
  const fitted = Math.max(smallestFit, Math.min(1, canvas.clientWidth / width, canvas.clientHeight / height));
  if (factor !== undefined) {
    zoom = (zoom ?? fitted) * factor;
  }
  const x = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
  const y = (canvas.scrollTop + canvas.clientHeight / 2) / canvas.scrollHeight;
  svg.style.maxWidth = "none";
  svg.style.width = `${String(Math.floor(width * (zoom ?? fitted)))}px`;
  if (factor !== undefined) {
    canvas.scrollTo(x * canvas.scrollWidth - canvas.clientWidth / 2, y * canvas.scrollHeight - canvas.clientHeight / 2);
  }
}

const buttons = {
  "zoom-in": resize.bind(null, zoomStep),
  "zoom-out": resize.bind(null, 1 / zoomStep),
  fit() {
    zoom = undefined;
    smallestFit = 0;
    resize();
  },
  copy() {
    extension.postMessage("copy");
  },
};
for (const [id, action] of Object.entries(buttons)) {
  element(id).addEventListener("click", action);
}

canvas.addEventListener("wheel", (event) => {
  if (event.ctrlKey || event.metaKey) {
    event.preventDefault();
    resize(event.deltaY < 0 ? zoomStep : 1 / zoomStep);
  }
});
window.addEventListener("resize", () => {
  resize();
});
window.addEventListener("message", ({ data }: MessageEvent<unknown>) => {
  if (typeof data === "string" && data !== source) {
    source = data;
    void draw();
  }
});
new MutationObserver(() => void draw()).observe(document.body, { attributeFilter: ["data-vscode-theme-kind"] });
extension.postMessage("ready");

// Decides where boxes stand.
import { Graph, layout } from "@dagrejs/dagre";
import type { Line } from "../src/drawing";

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

const gap = 28;
const gapForLines = 80;

/** Sets x and y of each box: linked ones side by side, and all together in about the shape of the panel. */
export function arrange(boxes: Map<string, Rectangle>, lines: Line[], aspectRatio: number): void {
  const islands = islandsOf([...boxes.keys()], lines).map((names) => {
    const members = new Map([...boxes].filter(([name]) => names.has(name)));
    arrangeLinked(members, lines);
    return { members: [...members.values()], ...bounds(members.values()) };
  });
  islands.sort((a, b) => b.members.length - a.members.length);

  const area = islands.reduce((sum, { width, height }) => sum + (width + gap) * (height + gap), 0);
  const width = Math.max(Math.sqrt(area * aspectRatio * 1.2), ...islands.map((island) => island.width));
  const placed: Rectangle[] = [];
  for (const island of islands) {
    const spot = highestSpot(placed, island, width);
    for (const member of island.members) {
      member.x += spot.x - island.x;
      member.y += spot.y - island.y;
    }
    placed.push(spot);
  }
}

/** Returns the smallest rectangle around some others. */
export function bounds(rectangles: Iterable<Rectangle>): Rectangle {
  const all = [...rectangles];
  const x = Math.min(...all.map((r) => r.x));
  const y = Math.min(...all.map((r) => r.y));
  return { x, y, width: Math.max(...all.map((r) => r.x + r.width)) - x, height: Math.max(...all.map((r) => r.y + r.height)) - y };
}

/** Returns the sets of boxes that lines hold together. */
function islandsOf(names: string[], lines: Line[]): Set<string>[] {
  const islands = new Map(names.map((name) => [name, new Set([name])]));
  for (const line of lines) {
    const [from, to] = [islands.get(line.from), islands.get(line.to)];
    if (from && to && from !== to) {
      for (const name of from) {
        islands.set(name, to.add(name));
      }
    }
  }
  return [...new Set(islands.values())];
}

function arrangeLinked(boxes: Map<string, Rectangle>, lines: Line[]): void {
  // Boxes go by number, since the library keeps names in plain objects, where "constructor" is taken.
  const ids = new Map([...boxes.keys()].map((name, i) => [name, String(i)]));
  const nodes = [...boxes.values()].map((box) => ({ box, width: box.width, height: box.height, x: 0, y: 0 }));
  const graph = new Graph().setGraph({ rankdir: "LR", nodesep: gap, ranksep: gapForLines, edgesep: 4 });
  nodes.forEach((node, i) => graph.setNode(String(i), node));
  for (const line of lines) {
    const [from, to] = [ids.get(line.from), ids.get(line.to)];
    if (from !== undefined && to !== undefined && from !== to) {
      graph.setEdge(to, from, {});
    }
  }
  layout(graph);
  for (const { box, x, y } of nodes) {
    box.x = x - box.width / 2;
    box.y = y - box.height / 2;
  }
}

/** Finds the place nearest the top at which something fits below what is placed. */
function highestSpot(placed: Rectangle[], { width, height }: Rectangle, limit: number): Rectangle {
  let best = { x: 0, y: Infinity, width, height };
  for (const x of new Set([0, ...placed.map((r) => r.x + r.width + gap)])) {
    const above = placed.filter((r) => r.x < x + width + gap && x < r.x + r.width + gap);
    const y = Math.max(0, ...above.map((r) => r.y + r.height + gap));
    if (x + width <= limit && (y < best.y || (y === best.y && x < best.x))) {
      best = { x, y, width, height };
    }
  }
  return best;
}

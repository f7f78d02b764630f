import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Layout, LayoutRequest, Point } from "./layout";

/** Beyond this, the slower ranking is not worth the wait. */
const mostEdgesForBestRanks = 200;

function centre({ x = 0, y = 0 }: Partial<Point>): Point {
  return { x, y };
}

function arrange({ direction, nodes, edges }: LayoutRequest): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({
    rankdir: direction,
    nodesep: 20,
    edgesep: 12,
    ranksep: direction === "LR" ? 34 : 30,
    marginx: 28,
    marginy: 28,
    ranker: edges.length > mostEdgesForBestRanks ? "tight-tree" : "network-simplex",
  });
  for (const { id, width, height } of nodes) graph.setNode(`s${id}`, { width, height });
  // States are numbered as they are met, so pointing every edge at the later one puts the start first.
  const routed = edges.map(({ source, target, width, height }, index) => {
    const key = { v: `s${Math.min(source, target)}`, w: `s${Math.max(source, target)}`, name: String(index) };
    graph.setEdge(key, { width, height, labelpos: "c" });
    return { key, isReversed: source > target };
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: nodes.map(({ id }) => centre(graph.node(`s${id}`))),
    edges: routed.map(({ key, isReversed }) => {
      const { points = [], ...label } = graph.edge(key);
      return { points: isReversed ? points.reverse() : points, label: centre(label) };
    }),
  };
}

addEventListener("message", (event: MessageEvent<LayoutRequest>) => postMessage(arrange(event.data)));

import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Layout, LayoutRequest, Point } from "./layout";

/** Beyond this, the slower ranking is not worth the wait. */
const mostEdgesForBestRanks = 200;

function centre({ x = 0, y = 0 }: Partial<Point>): Point {
  return { x, y };
}

function arrange({ direction, nodes, edges }: LayoutRequest): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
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
  for (const { source, target, width, height } of edges)
    graph.setEdge(`s${source}`, `s${target}`, { width, height, labelpos: "c" });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: nodes.map(({ id }) => centre(graph.node(`s${id}`))),
    edges: edges.map(({ source, target }) => {
      const { points = [], ...label } = graph.edge(`s${source}`, `s${target}`);
      return { points, label: centre(label) };
    }),
  };
}

addEventListener("message", (event: MessageEvent<LayoutRequest>) => postMessage(arrange(event.data)));

import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Layout, LayoutRequest, Point } from "./layout";

/** Beyond this, the slower ranking is not worth the wait. */
const mostEdgesForBestRanks = 200;
const sweeps = 24;

function centre({ x = 0, y = 0 }: Partial<Point>): Point {
  return { x, y };
}

/** Dagre leaves crossings that swapping two neighbours removes. */
function untangle(graph: Graph<GraphLabel, NodeLabel, EdgeLabel>): void {
  const place = (id: string): number => graph.node(id).order ?? 0;
  const crossings = (left: string[] = [], right: string[] = []): number =>
    left.reduce((sum, one) => sum + right.filter((other) => place(one) > place(other)).length, 0);
  const cost = (left: string, right: string): number =>
    crossings(graph.predecessors(left), graph.predecessors(right)) +
    crossings(graph.successors(left), graph.successors(right));
  const ranks: (string[] | undefined)[] = [];
  for (const id of graph.nodes()) {
    const { rank, order } = graph.node(id);
    if (rank !== undefined && order !== undefined) (ranks[rank] ??= [])[order] = id;
  }
  for (let sweep = 0; sweep < sweeps; sweep += 1) {
    // A swap that gains nothing may clear the way for one that does.
    const leastGain = sweep % 4 === 1 ? 0 : 1;
    for (const rank of ranks) {
      for (let index = 1; rank && index < rank.length; index += 1) {
        const [left, right] = [rank[index - 1], rank[index]];
        if (!left || !right || cost(left, right) - cost(right, left) < leastGain || cost(left, right) === 0)
          continue;
        rank.splice(index - 1, 2, right, left);
        graph.node(right).order = index - 1;
        graph.node(left).order = index;
      }
    }
  }
}

function arrange({ direction, nodes, edges }: LayoutRequest): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({
    rankdir: direction,
    nodesep: 20,
    edgesep: 12,
    ranksep: direction === "LR" ? 44 : 32,
    marginx: 38,
    marginy: 38,
    ranker: edges.length > mostEdgesForBestRanks ? "tight-tree" : "network-simplex",
  });
  for (const { id, width, height } of nodes) graph.setNode(`s${id}`, { width, height });
  for (const { source, target, width, height } of edges)
    graph.setEdge(`s${source}`, `s${target}`, { width, height, labelpos: "c" });
  layout(graph, {
    customOrder(layered, order) {
      order(layered, {});
      untangle(layered);
    },
  });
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

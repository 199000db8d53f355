// The eight-point Gauss-Legendre rule on [−1, 1] (Abramowitz and Stegun, table 25.4).
const HALF_NODES = [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];
const HALF_WEIGHTS = [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];
const NODES = [...HALF_NODES.map((node) => -node).reverse(), ...HALF_NODES];
const WEIGHTS = [...HALF_WEIGHTS.toReversed(), ...HALF_WEIGHTS];

/** Ascending nodes and their weights for ∫ over [from, to], in equal panels no wider than `widest`. */
export function quadrature(from: number, to: number, widest: number) {
  const panels = Math.max(0, Math.ceil((to - from) / widest));
  const half = (to - from) / panels / 2;
  const nodes = new Float64Array(panels * NODES.length);
  const weights = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const within = i % NODES.length;
    nodes[i] = from + half * (2 * Math.floor(i / NODES.length) + 1 + NODES[within]);
    weights[i] = half * WEIGHTS[within];
  }
  return { nodes, weights };
}

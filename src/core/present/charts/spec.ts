// A chart as plain data. The window and the PDF both draw it through configuration.ts.

export interface Point {
  x: number;
  y: number;
}

export interface Axis {
  label: string;
  min: number;
  max: number;
  ticks?: { value: number; label: string }[];
  logarithmic?: boolean;
  /** Values are days since 1970. */
  dates?: boolean;
}

export interface Series {
  /** A series without a label stays out of the legend. */
  label?: string;
  points: Point[];
  /** Colour, dash and marker go together, so that no series is told apart by colour alone. */
  style: number | 'boundary' | 'projected' | 'futility';
  line: 'straight' | 'steps' | 'none';
  markers?: boolean;
}

export interface GraphNode {
  name: string;
  detail?: string;
  level: string;
  state: string;
  rejected: boolean;
}

export interface GraphSpec {
  nodes: GraphNode[];
  /** Between places in `nodes`. */
  edges: { from: number; to: number; text?: string }[];
}

export interface FlowLine {
  label: string;
  /** One for each column, written out. */
  counts: string[];
  /** It is among the parts of the last line that is not one. */
  part?: boolean;
}

export interface FlowSpec {
  /** Those screened, and beside them those who went no further. */
  screening?: { screened: FlowLine; aside: FlowLine[] };
  randomised: FlowLine;
  /** The columns' headings. Without any, there is one column. */
  arms: string[];
  /** Each is a row of boxes. */
  stages: FlowLine[][];
}

export interface ChartSpec {
  title: string;
  /** For screen readers. */
  description: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Each holds from its x to the next one's. */
  ribbon?: { x: number; limits: [number, number] | null }[];
  whiskers?: { from: Point; to: Point; style: number }[];
  /** Each lies along x in the row at y. `depth`, from 0 to 1, darkens it. Its text is written where it fits. */
  bars?: { from: number; to: number; y: number; depth: number; text: string }[];
  /** The legend of the bars. */
  swatches?: { label: string; depth: number }[];
  shades?: { from: number; to: number; kind: 'silent' | 'marked' }[];
  reference?: { axis: 'x' | 'y'; value: number };
  /** Rows of counts under the x axis. */
  counts?: { x: number[]; rows: { label: string; values: number[] }[] };
  /** Hypotheses and arrows, in place of axes and series. */
  graph?: GraphSpec;
  /** Boxes from screening to analysis, in place of axes and series. */
  flow?: FlowSpec;
  /** A chart with one row a category grows with them. */
  rows?: number;
}

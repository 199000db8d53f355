import { type Circuit, STEP_WORDS, workingCell } from './circuit.ts';

/** Replicates that the kernel runs at once. A batch's random numbers depend on its number, never on its thread. */
export const BATCH = 32;
const CELL_BYTES = 4 * BATCH;
const PAGE_BYTES = 65536;

/** What src/kernel/multipliers.ts exports; addresses are in bytes. */
interface KernelExports {
  memory: WebAssembly.Memory;
  firstFreeByte(): number;
  startStream(seed: number, stream: number, batch: number): void;
  drawBits(start: number, bytes: number): void;
  drawNormals(start: number, cells: number): void;
  run(steps: number, count: number, cells: number, watched: number, threshold: number, counts: number): void;
  moveAlong(cells: number, count: number, direction: number, goals: number): void;
}

/** A circuit laid out in the kernel's memory. It is valid until the kernel loads another. */
export class Machine {
  private readonly kernel: KernelExports;
  private readonly circuit: Circuit;
  private readonly address: Record<'scratch' | 'cells' | 'direction' | 'steps', number>;
  private readonly floats: Float32Array;

  constructor(kernel: Kernel, circuit: Circuit) {
    this.kernel = kernel.exports as unknown as KernelExports;
    this.circuit = circuit;
    const { memory } = this.kernel;
    const scratch = this.kernel.firstFreeByte();
    const cells = scratch + 3 * CELL_BYTES;
    const direction = cells + (circuit.multipliers + circuit.workingCells) * CELL_BYTES;
    const steps = direction + 4 * circuit.multipliers;
    const missing = steps + circuit.steps.byteLength - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    new Uint8Array(memory.buffer).set(new Uint8Array(circuit.steps), steps);
    this.address = { scratch, cells, direction, steps };
    this.floats = new Float32Array(memory.buffer);
  }

  /** Draws the multipliers of one batch. */
  draw(seed: number, stream: number, batch: number): void {
    this.kernel.startStream(seed, stream, batch);
    this.kernel.drawNormals(this.address.cells, this.circuit.multipliers);
  }

  /** Two more numbers in (0, 1) a replicate, from the batch's stream. */
  uniforms(): number[] {
    this.kernel.drawBits(this.address.scratch, 2 * CELL_BYTES);
    return Array.from(
      new Uint32Array(this.floats.buffer, this.address.scratch, 2 * BATCH),
      (bits) => (bits + 0.5) / 2 ** 32,
    );
  }

  /** Conditions each replicate's multipliers on their coordinate along a unit direction. */
  moveAlong(direction: ArrayLike<number>, goals: number[]): void {
    const { scratch, cells } = this.address;
    this.floats.set(direction, this.address.direction / 4);
    this.floats.set(goals, scratch / 4);
    this.kernel.moveAlong(cells, this.circuit.multipliers, this.address.direction, scratch);
  }

  /** Runs the circuit; gives, for each replicate, how many peaks into the watched cell exceeded the threshold. */
  run(watch?: { cell: number; threshold: number }): Int32Array {
    const { circuit } = this;
    const { scratch, cells, direction, steps } = this.address;
    const counts = scratch + 2 * CELL_BYTES;
    this.floats.fill(0, (cells + circuit.multipliers * CELL_BYTES) / 4, direction / 4);
    this.floats.fill(0, counts / 4, cells / 4);
    const watched = watch ? workingCell(circuit, watch.cell) : -1;
    this.kernel.run(steps, circuit.steps.byteLength / 4 / STEP_WORDS, cells, watched, watch?.threshold ?? 0, counts);
    return new Int32Array(this.floats.buffer, counts, BATCH);
  }

  /** A working cell's value in one replicate of the batch just run. */
  read(cell: number, replicate: number): number {
    return this.floats[this.address.cells / 4 + workingCell(this.circuit, cell) * BATCH + replicate];
  }
}

export type Kernel = WebAssembly.Instance;

export const startKernel = (binary: BufferSource): Kernel => new WebAssembly.Instance(new WebAssembly.Module(binary));

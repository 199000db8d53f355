// The piecewise constant rates of core/simulation/rates.ts. A rate is the address of its first piece.
import { PIECE_BYTES, PIECES } from './columns';

/** Pieces are numbered through the accrual, the control arm and the treated arm. */
export function setPiece(index: usize, start: f64, rate: f64, total: f64): void {
  const piece = PIECES + index * PIECE_BYTES;
  store<f64>(piece, start);
  store<f64>(piece, rate, 8);
  store<f64>(piece, total, 16);
}

/** The rate's integral from 0. */
export function totalAt(rate: usize, bytes: usize, time: f64): f64 {
  let piece = rate + bytes - PIECE_BYTES;
  while (piece > rate && load<f64>(piece) > time) piece -= PIECE_BYTES;
  return load<f64>(piece, 16) + load<f64>(piece, 8) * (time - load<f64>(piece));
}

/** When the integral reaches a positive total; infinite if it never does. */
export function timeOf(rate: usize, bytes: usize, total: f64): f64 {
  let piece = rate + bytes - PIECE_BYTES;
  while (piece > rate && load<f64>(piece, 16) >= total) piece -= PIECE_BYTES;
  return load<f64>(piece) + (total - load<f64>(piece, 16)) / load<f64>(piece, 8);
}

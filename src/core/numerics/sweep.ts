// Small symmetric matrices, stored by rows in one typed array, for fits that are repeated millions of times.

/**
 * Inverts in place by Goodnight's sweep (1979). A column with no more than `tolerance` of its diagonal left is skipped,
 * and is zero in the result, which is then a generalised inverse. None is skipped if the matrix is positive definite.
 */
export function invertInPlace(matrix: Float64Array, size: number, tolerance: number) {
  const diagonal = [];
  for (let row = 0; row < size; row++) diagonal.push(Math.abs(matrix[row * size + row]));
  const skipped: number[] = [];
  let logDeterminant = 0;
  for (let own = 0; own < size; own++) {
    const start = own * size;
    const pivot = matrix[start + own];
    if (!(pivot > tolerance * diagonal[own])) {
      skipped.push(own);
      for (let other = 0; other < size; other++) matrix[start + other] = matrix[other * size + own] = 0;
      continue;
    }
    logDeterminant += Math.log(pivot);
    matrix[start + own] = 1;
    for (let column = 0; column < size; column++) matrix[start + column] /= pivot;
    for (let row = 0; row < size; row++) {
      const factor = matrix[row * size + own];
      if (row === own || factor === 0) continue;
      matrix[row * size + own] = 0;
      for (let column = 0; column < size; column++) matrix[row * size + column] -= factor * matrix[start + column];
    }
  }
  return { logDeterminant, skipped };
}

/** A square matrix of this size times another, or times a vector. */
export function product(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const [result, width] = [new Float64Array(right.length), right.length / size];
  for (let row = 0; row < size; row++) {
    for (let inner = 0; inner < size; inner++) {
      const factor = left[row * size + inner];
      if (factor === 0) continue;
      for (let column = 0; column < width; column++)
        result[row * width + column] += factor * right[inner * width + column];
    }
  }
  return result;
}

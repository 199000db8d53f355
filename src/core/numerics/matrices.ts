import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';

const symmetrised = (matrix: Matrix) => Matrix.add(matrix, matrix.transpose()).mul(0.5);

/** The symmetric square root. Estimated covariances can have slightly negative eigenvalues, which count as zero. */
export function symmetricRoot(matrix: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetrised(matrix), {
    assumeSymmetric: true,
  });
  const roots = Matrix.diag(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value))));
  return eigenvectorMatrix.mmul(roots).mmul(eigenvectorMatrix.transpose());
}

/** Undefined unless the matrix is positive definite. */
export function invertPositive(matrix: Matrix): Matrix | undefined {
  if (matrix.rows === 0) return matrix;
  const cholesky = new CholeskyDecomposition(symmetrised(matrix));
  return cholesky.isPositiveDefinite() ? cholesky.solve(Matrix.eye(matrix.rows)) : undefined;
}

/** A column counts as a combination of earlier ones when less than this share of its scale is left. */
export const COLLINEAR = 1e-9;

/** Of the candidates, in order, those that a covariance matrix shows to add something to the ones before. */
export function independentColumns(covariance: Matrix, candidates: number[], scales = covariance.diag()): number[] {
  const left = covariance.clone();
  return candidates.filter((column) => {
    const pivot = left.get(column, column);
    if (!(pivot > COLLINEAR * scales[column])) return false;
    const vector = left.getColumnVector(column);
    left.sub(vector.mmul(vector.transpose()).div(pivot));
    return true;
  });
}

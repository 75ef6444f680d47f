package mlp.internal.path;

import static mlp.internal.path.Algebra.diagonal;
import static mlp.internal.path.Algebra.matrix;
import static mlp.internal.path.Algebra.sandwich;

import java.util.function.UnaryOperator;
import mlp.Diffusion;

/** Each way to give a constant σ of full rank in three dimensions, with its covariance σσᵀ. */
enum SigmaForm {
  SCALAR(process -> process.sigma(0.6), diagonal(3, i -> 0.36)),
  DIAGONAL(process -> process.sigma(Given.SIGMA), Given.correlated(0)),
  UNIFORMLY_CORRELATED(
      process -> process.sigma(Given.SIGMA).correlation(0.5), Given.correlated(0.5)),
  NEGATIVELY_CORRELATED(
      process -> process.sigma(Given.SIGMA).correlation(-0.3), Given.correlated(-0.3)),
  CORRELATION_MATRIX(
      process -> process.sigma(Given.SIGMA).correlation(Given.CORRELATION),
      sandwich(diagonal(3, i -> Given.SIGMA[i]), Given.CORRELATION)),
  DENSE(process -> process.sigma(Given.SQUARE), sandwich(Given.SQUARE, diagonal(3, i -> 1))),
  DENSE_AND_CORRELATED(
      process -> process.sigma(Given.SQUARE).correlation(Given.CORRELATION),
      sandwich(Given.SQUARE, Given.CORRELATION)),
  MORE_FACTORS(process -> process.sigma(Given.WIDE), sandwich(Given.WIDE, diagonal(4, i -> 1)));

  private final UnaryOperator<Diffusion> setter;
  private final double[][] covariance;

  SigmaForm(UnaryOperator<Diffusion> setter, double[][] covariance) {
    this.setter = setter;
    this.covariance = covariance;
  }

  Diffusion drive(Diffusion process) {
    return setter.apply(process);
  }

  /** σσᵀ times a duration. */
  double[][] covariance(double duration) {
    return matrix(3, (i, j) -> duration * covariance[i][j]);
  }

  private static final class Given {
    static final double[] SIGMA = {0.5, 0.8, 0.6};
    static final double[][] CORRELATION = {{1, 0.5, -0.3}, {0.5, 1, 0.2}, {-0.3, 0.2, 1}};
    static final double[][] SQUARE = {{0.7, 0.2, -0.1}, {-0.4, 0.8, 0.1}, {0, -0.3, 0.7}};
    static final double[][] WIDE = {{0.5, 0.2, 0, 0.3}, {-0.3, 0.6, 0.1, 0}, {0, 0.3, 0.5, -0.4}};

    static double[][] correlated(double rho) {
      return matrix(3, (i, j) -> SIGMA[i] * SIGMA[j] * (i == j ? 1 : rho));
    }
  }
}

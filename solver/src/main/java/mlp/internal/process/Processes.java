package mlp.internal.process;

import java.util.Arrays;
import java.util.Objects;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;

/** Checks the section {@code [process]} and compiles it. */
public final class Processes {
  private static final String SIGMA = "process.sigma";
  private static final String CORRELATION = "process.correlation";
  private static final Input ONE = new Input.Scalar(1);

  private final ProcessSpec spec;
  private final Scope scope;
  private final int dimension;

  /** The scope must be fresh, and know the constants alone. */
  public Processes(ProcessSpec spec, Scope scope, int dimension) {
    this.spec = spec;
    this.scope = scope;
    this.dimension = dimension;
  }

  /** No path will be longer than {@code remaining}. */
  public Dynamics compile(Timeline timeline, double remaining, Pairing pairing) {
    if (spec.type() == ProcessSpec.Type.EULER) {
      return euler(timeline, remaining, pairing);
    }
    String reason = "this process has constant coefficients; type = \"euler\" lets them vary";
    scope.withhold("t", reason);
    scope.withhold("x", reason);
    Mixing sigma = mixing(spec.input(Key.SIGMA));
    Law law =
        switch (spec.type()) {
          case GEOMETRIC -> new Geometric(read("process.drift", spec.input(Key.DRIFT)), sigma);
          case ORNSTEIN_UHLENBECK ->
              new OrnsteinUhlenbeck(
                  read("process.rate", spec.input(Key.RATE)),
                  read("process.mean", spec.input(Key.MEAN)),
                  sigma,
                  remaining);
          default -> new Brownian(read("process.drift", spec.input(Key.DRIFT)), sigma);
        };
    return new ExactDynamics(law, dimension);
  }

  private Dynamics euler(Timeline timeline, double remaining, Pairing pairing) {
    if (Objects.requireNonNullElse(spec.values().optional(Key.STEPS, Integer.class), 20) < 1) {
      throw new SpecException(
          "process.steps",
          "must be at least 1, not "
              + Objects.requireNonNullElse(spec.values().optional(Key.STEPS, Integer.class), 20));
    }
    Limits.check(
        "process.steps",
        "the number of steps",
        Objects.requireNonNullElse(spec.values().optional(Key.STEPS, Integer.class), 20),
        Limits.EULER_STEPS);
    Limits.check(
        "process.steps",
        "steps × dimension",
        (long) Objects.requireNonNullElse(spec.values().optional(Key.STEPS, Integer.class), 20)
            * dimension,
        Limits.PATH_NUMBERS);
    int steps =
        (int)
            Math.max(
                1,
                Math.ceil(
                    Objects.requireNonNullElse(spec.values().optional(Key.STEPS, Integer.class), 20)
                            * (remaining / timeline.horizon())
                        - 1e-9));
    boolean constant =
        Coefficients.squareMatrix(scope, SIGMA, spec.input(Key.SIGMA), dimension) != null;
    EulerDynamics.Formulas formulas =
        new EulerDynamics.Formulas(
            spec.input(Key.DRIFT),
            constant ? ONE : spec.input(Key.SIGMA),
            mixing(constant ? spec.input(Key.SIGMA) : ONE));
    return new EulerDynamics(formulas, scope, timeline, dimension, steps, pairing);
  }

  private Mixing mixing(Input sigma) {
    Input correlation =
        spec.values().optional(Key.CORRELATION, Input.class) == null
            ? new Input.Scalar(0)
            : spec.values().optional(Key.CORRELATION, Input.class);
    double[][] sigmaRows = Coefficients.squareMatrix(scope, SIGMA, sigma, dimension);
    double[][] pairs = Coefficients.squareMatrix(scope, CORRELATION, correlation, dimension);
    if (pairs == null) {
      Node common = scope.read(CORRELATION, correlation);
      if (!common.isScalar()) {
        throw new SpecException(CORRELATION, "must be one number or a matrix, not a list");
      }
      UniformMixing uniform =
          new UniformMixing(read(SIGMA, sigmaRows == null ? sigma : ONE), common.value(0));
      if (sigmaRows == null) {
        return uniform;
      }
      pairs = uniform.isDiagonal() ? null : matrix(read(SIGMA, ONE), common.value(0));
    } else if (sigmaRows == null) {
      double[] diagonal = read(SIGMA, sigma);
      Mixing.requireNonZero(diagonal);
      sigmaRows = matrix(diagonal, 0);
    }
    return DenseMixing.of(sigmaRows, pairs);
  }

  private double[][] matrix(double[] diagonal, double elsewhere) {
    double[][] rows = new double[dimension][dimension];
    for (int i = 0; i < dimension; i++) {
      Arrays.fill(rows[i], elsewhere);
      rows[i][i] = diagonal[i];
    }
    return rows;
  }

  private double[] read(String key, Input input) {
    return Coefficients.read(scope, key, input, dimension);
  }
}

package mlp.internal.sigma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/** Checks {@code sigma} and {@code correlation}, and turns them into a {@link Volatility}. */
public final class SigmaReader {
  private static final String SIGMA = Key.SIGMA.path();
  private static final String CORRELATION = Key.CORRELATION.path();

  private final CaseSpec job;
  private final ProcessSpec spec;
  private final Scope scope;
  private final List<Node> variables;
  private final int dimension;

  // What reading the correlation has found.
  private final List<String> warnings = new ArrayList<>();
  private int streamVersion = 1;

  public SigmaReader(CaseSpec job, Scope scope, List<Node> variables, int dimension) {
    this.job = job;
    this.spec = job.process();
    this.scope = scope;
    this.variables = variables;
    this.dimension = dimension;
  }

  /** With {@code apart}, even a constant diagonal stays out of the mixing. */
  public Volatility read(boolean apart) {
    Input sigma = spec.input(Key.SIGMA);
    if (sigma instanceof Input.FormulaMatrix matrix) {
      return ofFormulas(matrix.rows());
    }
    double[][] rows = Coefficients.matrix(scope, SIGMA, sigma);
    if (rows != null) {
      return ofNumbers(rows);
    }
    Node scale = Coefficients.perCoordinate(SIGMA, scope.read(SIGMA, sigma), dimension);
    double[] values =
        scale.isConstant() ? Coefficients.values(SIGMA, scale, dimension) : ones(dimension);
    return scale.isConstant() && !apart
        ? volatility(diagonal(values), null, List.of())
        : volatility(diagonal(ones(dimension)), new Expression(scale, variables), List.of());
  }

  private Volatility volatility(
      Mixing mixing, @Nullable Expression scale, List<Expression> columns) {
    return new Volatility(mixing, scale, columns, List.copyOf(warnings), streamVersion);
  }

  private Volatility ofNumbers(double[][] rows) {
    requireRows(rows.length, rows[0].length);
    Correlation pairs = correlations(rows[0].length);
    Mixing mixing =
        pairs != null && isDiagonal(rows)
            ? DenseMixing.ofDiagonal(
                IntStream.range(0, dimension).mapToDouble(i -> rows[i][i]).toArray(), pairs)
            : DenseMixing.of(rows, pairs);
    return volatility(mixing, null, List.of());
  }

  private static boolean isDiagonal(double[][] rows) {
    int d = rows.length;
    return rows[0].length == d
        && IntStream.range(0, d)
            .allMatch(i -> IntStream.range(0, d).allMatch(j -> i == j || rows[i][j] == 0));
  }

  private Volatility ofFormulas(List<List<String>> rows) {
    int factors = rows.isEmpty() ? 0 : rows.get(0).size();
    requireRows(rows.size(), factors);
    for (int row = 0; row < rows.size(); row++) {
      if (rows.get(row).size() != factors || factors == 0) {
        throw new SpecException(
            SIGMA + "[" + (row + 1) + "]",
            "each row must have as many entries as the first, and at least one");
      }
    }
    List<Node> columns = new ArrayList<>();
    for (int k = 0; k < factors; k++) {
      int column = k;
      columns.add(
          scope.stack(
              rows.stream().map(row -> row.get(column)).toList(),
              row -> SIGMA + "[" + (row + 1) + ", " + (column + 1) + "]"));
    }
    if (columns.stream().allMatch(Node::isConstant)) {
      double[][] numbers = new double[dimension][];
      Arrays.setAll(numbers, row -> columns.stream().mapToDouble(c -> c.value(row)).toArray());
      Coefficients.checkMatrix(SIGMA, numbers);
      return ofNumbers(numbers);
    }
    Correlation pairs = correlations(factors);
    double[][] root = pairs == null ? matrix(ones(factors), 0) : pairs.root();
    Graph graph = scope.graph();
    List<Expression> mixed = new ArrayList<>();
    for (int k = 0; k < root[0].length; k++) {
      Node sum = graph.constant(0);
      for (int j = 0; j < factors; j++) {
        sum = graph.add(sum, graph.times(graph.constant(root[j][k]), columns.get(j)));
      }
      mixed.add(new Expression(sum, variables));
    }
    return volatility(new UniformMixing(ones(mixed.size()), 0), null, mixed);
  }

  private void requireRows(int rows, int columns) {
    if (rows != dimension) {
      throw new SpecException(
          SIGMA,
          "is "
              + rows
              + "×"
              + columns
              + ", but the dimension is "
              + dimension
              + "; it needs a row for each coordinate");
    }
  }

  private Mixing diagonal(double[] sigma) {
    double[][] pairs = correlationMatrix(dimension);
    if (pairs != null) {
      return DenseMixing.ofDiagonal(sigma, factored(pairs));
    }
    double common = commonCorrelation(dimension);
    if (dimension > 1
        && Math.abs(common) == 1
        && RootChoice.of(job, dimension) != RootChoice.SYMMETRIC) {
      double[] column = new double[dimension];
      Arrays.setAll(column, i -> i == 0 ? sigma[i] : common * sigma[i]);
      return new OneFactorMixing(column);
    }
    UniformMixing mixing = new UniformMixing(sigma, common);
    streamVersion = mixing.streamVersion();
    return mixing;
  }

  /** Null if the factors are independent. */
  private @Nullable Correlation correlations(int factors) {
    double[][] pairs = correlationMatrix(factors);
    if (pairs != null) {
      return factored(pairs);
    }
    double common = commonCorrelation(factors);
    return common == 0 || factors == 1 ? null : factored(matrix(ones(factors), common));
  }

  private Correlation factored(double[][] pairs) {
    Correlation correlation = Correlation.of(pairs, RootChoice.of(job, pairs.length));
    warnings.addAll(correlation.warnings());
    streamVersion = correlation.streamVersion();
    return correlation;
  }

  private double @Nullable [][] correlationMatrix(int factors) {
    double[][] pairs = Coefficients.matrix(scope, CORRELATION, correlation());
    if (pairs != null && (pairs.length != factors || pairs[0].length != factors)) {
      String wanted =
          factors == dimension
              ? "the dimension is " + factors
              : "sigma has " + factors + " columns";
      throw new SpecException(
          CORRELATION, "is " + pairs.length + "×" + pairs[0].length + ", but " + wanted);
    }
    return pairs;
  }

  private double commonCorrelation(int factors) {
    Node common = scope.read(CORRELATION, correlation());
    if (!common.isScalar()) {
      throw new SpecException(CORRELATION, "must be one number or a matrix, not a list");
    }
    if (!common.isConstant()) {
      throw new SpecException(
          CORRELATION, "must be constant; write one that varies into a matrix sigma");
    }
    CommonCorrelation checked = CommonCorrelation.of(common.value(0), factors);
    warnings.addAll(checked.warnings());
    return checked.value();
  }

  private Input correlation() {
    return spec.has(Key.CORRELATION) ? spec.input(Key.CORRELATION) : new Input.Scalar(0);
  }

  private static double[] ones(int count) {
    return DoubleStream.generate(() -> 1).limit(count).toArray();
  }

  private static double[][] matrix(double[] diagonal, double elsewhere) {
    double[][] rows = new double[diagonal.length][diagonal.length];
    for (int i = 0; i < rows.length; i++) {
      Arrays.fill(rows[i], elsewhere);
      rows[i][i] = diagonal[i];
    }
    return rows;
  }
}

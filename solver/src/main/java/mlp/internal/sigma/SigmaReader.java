package mlp.internal.sigma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/** Checks {@code sigma} and {@code correlation}, and turns them into a {@link Volatility}. */
public final class SigmaReader {
  private static final String SIGMA = Key.SIGMA.path();
  private static final String CORRELATION = Key.CORRELATION.path();

  private final ProcessSpec spec;
  private final Scope scope;
  private final List<Node> variables;
  private final int dimension;

  public SigmaReader(ProcessSpec spec, Scope scope, List<Node> variables, int dimension) {
    this.spec = spec;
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
        ? new Volatility(diagonal(values), null, List.of())
        : new Volatility(diagonal(ones(dimension)), new Expression(scale, variables), List.of());
  }

  private Volatility ofNumbers(double[][] rows) {
    requireRows(rows.length, rows[0].length);
    return new Volatility(DenseMixing.of(rows, correlations(rows[0].length)), null, List.of());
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
    double[][] pairs = correlations(factors);
    double[][] root = pairs == null ? matrix(ones(factors), 0) : DenseMixing.root(pairs).getData();
    Graph graph = scope.graph();
    List<Expression> mixed = new ArrayList<>();
    for (int k = 0; k < factors; k++) {
      Node sum = graph.constant(0);
      for (int j = 0; j < factors; j++) {
        sum = graph.add(sum, graph.times(graph.constant(root[j][k]), columns.get(j)));
      }
      mixed.add(new Expression(sum, variables));
    }
    return new Volatility(new UniformMixing(ones(factors), 0), null, mixed);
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
    return pairs == null
        ? new UniformMixing(sigma, commonCorrelation())
        : DenseMixing.of(matrix(sigma, 0), pairs);
  }

  /** Null if the factors are independent. */
  private double @Nullable [][] correlations(int factors) {
    double[][] pairs = correlationMatrix(factors);
    if (pairs != null) {
      return pairs;
    }
    double common = commonCorrelation();
    return new UniformMixing(ones(factors), common).isDiagonal()
        ? null
        : matrix(ones(factors), common);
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

  private double commonCorrelation() {
    Node common = scope.read(CORRELATION, correlation());
    if (!common.isScalar()) {
      throw new SpecException(CORRELATION, "must be one number or a matrix, not a list");
    }
    if (!common.isConstant()) {
      throw new SpecException(
          CORRELATION, "must be constant; write one that varies into a matrix sigma");
    }
    return common.value(0);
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

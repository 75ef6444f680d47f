package mlp.internal.transform.guide.march;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.Cholesky;
import mlp.internal.transform.guide.guess.Cloud;
import org.jspecify.annotations.Nullable;

/**
 * The least squares of ∂R/∂x_i for one coordinate, by the changes δ of the terms that read it. A
 * change of a term h(y) lowers that slope by ((α − a + pull)h′ − speed·h″ − ½variance·h‴) ∂y/∂x_i.
 * That leaves out what is not stiff, which the march then takes explicitly.
 */
final class SlopeRegression {
  /** Tuned: the weight of the squared third differences of a spline's values. */
  private static final double ROUGH_VALUES = 1e-8;

  /** Of each change itself, since a spline's slope does not see its constant. */
  private static final double RIDGE = 1e-11;

  private static final double[] THIRD_DIFFERENCE = {1, -3, 3, -1};

  /**
   * What is known at the points, as [coordinate][path].
   *
   * @param points the time, and then the coordinates
   * @param pulls −∂speed_i/∂x_i, where that is above 0
   * @param rates a
   */
  record Rows(
      double[][] points,
      double[][] slopes,
      double[][] speeds,
      double[][] variances,
      double[][] pulls,
      double[] rates,
      double alpha) {}

  /** What the coordinates have in common. */
  static final class Shared {
    private final Cloud cloud;
    private final Rows rows;
    private final double smoothing;
    private final double rate;
    private final double[] pulls;

    /** Means of x_i·x_j, or 0 until one is needed. */
    private final double[][] products;

    /** The smoothing weighs the squared third differences of the rates of each spline. */
    Shared(Cloud cloud, Rows rows, double smoothing) {
      this.smoothing = smoothing;
      this.cloud = cloud;
      this.rows = rows;
      this.rate = Math.min(0, cloud.mean(rows.rates()));
      this.pulls = Arrays.stream(rows.pulls()).mapToDouble(cloud::mean).toArray();
      this.products = new double[pulls.length][pulls.length];
    }

    private double product(int i, int j) {
      if (products[i][j] == 0) {
        products[i][j] = mean(rows.points()[1 + i], rows.points()[1 + j]);
        products[j][i] = products[i][j];
      }
      return products[i][j];
    }

    private double mean(double[] a, double[] b) {
      double sum = 0;
      for (int path = 0; path < a.length; path++) {
        sum += cloud.weights[path] * a[path] * b[path];
      }
      return sum;
    }
  }

  /**
   * One term: φ, or a link to another coordinate.
   *
   * @param axis null for a product
   * @param start of its parameters
   * @param column its first in the regression
   */
  private record Term(int other, @Nullable Axis axis, int start, int column) {
    int width() {
      return axis == null ? 1 : axis.functions();
    }
  }

  private final Shared shared;
  private final Rows rows;
  private final int own;

  /** φ first. */
  private final List<Term> terms = new ArrayList<>();

  private final double[] side;

  /** Its upper half. Once the links are found, only the rows of φ are kept. */
  private double[][] matrix;

  private final double[] parameters;
  private final double[] rates;

  SlopeRegression(SumLayout layout, Shared shared, int own, double[] parameters, double[] rates) {
    this.shared = shared;
    this.rows = shared.rows;
    this.own = own;
    this.parameters = parameters;
    this.rates = rates;
    int d = shared.pulls.length;
    int size = 0;
    for (boolean splines : new boolean[] {true, false}) {
      for (int n = 1; n < layout.parts.size(); n++) {
        SumLayout.Part part = layout.parts.get(n);
        int distance = d - part.length();
        for (int other : IntStream.of(own - distance, own + distance).distinct().toArray()) {
          int row = Math.min(own, other);
          if (other >= 0 && other < d && splines != part.axes().isEmpty()) {
            terms.add(
                new Term(other, splines ? part.axes().get(row) : null, layout.start(n, row), size));
            size += part.width();
          }
        }
      }
    }
    this.side = new double[size];
    this.matrix = new double[0][];
  }

  /** What a change of a product's coefficient is multiplied by. */
  private double gain(Term term) {
    return term.axis() != null
        ? 1
        : rows.alpha() - shared.rate + shared.pulls[own] + shared.pulls[term.other()];
  }

  /** Solves for all terms. Says whether that succeeded. */
  boolean addHalfOfLinks(double[] change) {
    matrix = new double[side.length][side.length];
    List<Term> splines = terms.stream().filter(term -> term.axis() != null).toList();
    List<Term> products = terms.subList(splines.size(), terms.size());
    addSplines(splines, products);
    splines.forEach(this::penalise);
    for (Term term : products) {
      side[term.column()] = shared.mean(rows.points()[1 + term.other()], rows.slopes()[own]);
      products.forEach(
          other ->
              matrix[term.column()][other.column()] = shared.product(term.other(), other.other()));
      matrix[term.column()][term.column()] *= 1 + RIDGE;
      matrix[term.column()][term.column()] += Double.MIN_NORMAL;
    }
    double[][] all = matrix;
    matrix =
        Arrays.stream(all, 0, terms.get(0).width()).map(double[]::clone).toArray(double[][]::new);
    Cholesky factor = terms.size() == 1 ? null : Cholesky.of(all);
    if (factor != null) {
      double[] found = factor.solve(side);
      for (Term link : terms.subList(1, terms.size())) {
        for (int k = 0; k < link.width(); k++) {
          change[link.start() + k] += found[link.column() + k] / gain(link) / 2;
        }
      }
    }
    return factor != null || terms.size() == 1;
  }

  /** Solves for φ, given the changes of the links. */
  boolean setOwn(double[] change) {
    Term phi = terms.get(0);
    double[] rest = Arrays.copyOf(side, phi.width());
    for (Term link : terms.subList(1, terms.size())) {
      for (int k = 0; k < link.width(); k++) {
        for (int row = 0; row < rest.length; row++) {
          rest[row] -= matrix[row][link.column() + k] * gain(link) * change[link.start() + k];
        }
      }
    }
    Cholesky factor =
        Cholesky.of(
            Arrays.stream(matrix)
                .map(row -> Arrays.copyOf(row, rest.length))
                .toArray(double[][]::new));
    if (factor != null) {
      System.arraycopy(factor.solve(rest), 0, change, phi.start(), rest.length);
    }
    return factor != null;
  }

  private void addSplines(List<Term> splines, List<Term> products) {
    int live = Axis.LIVE * splines.size();
    int firstProduct = side.length - products.size();
    double[][] others =
        products.stream().map(term -> rows.points()[1 + term.other()]).toArray(double[][]::new);
    double[] basis = new double[Axis.ORDERS * Axis.LIVE];
    double[] entries = new double[live];
    double[] factors = new double[side.length];
    int[] columns = new int[live];
    for (int path = 0; path < shared.cloud.paths; path++) {
      for (int n = 0; n < splines.size(); n++) {
        write(splines.get(n), path, basis, entries, columns, n * Axis.LIVE);
      }
      for (int n = 0; n < others.length; n++) {
        factors[firstProduct + n] = others[n][path];
      }
      for (int a = 0; a < live; a++) {
        double scaled = shared.cloud.weights[path] * entries[a];
        double[] row = matrix[columns[a]];
        side[columns[a]] += scaled * rows.slopes()[own][path];
        for (int b = a; b < live; b++) {
          row[columns[b]] += scaled * entries[b];
        }
        for (int column = firstProduct; column < row.length; column++) {
          row[column] += scaled * factors[column];
        }
      }
    }
  }

  /** The variable of φ is x_i, and that of a link the later coordinate less the earlier. */
  private void write(
      Term term, int path, double[] basis, double[] entries, int[] columns, int from) {
    int other = term.other();
    double sign = other > own ? -1 : 1;
    double linked = other == own ? 0 : 1;
    double y = sign * (rows.points()[1 + own][path] - linked * rows.points()[1 + other][path]);
    double speed = sign * (rows.speeds()[own][path] - linked * rows.speeds()[other][path]);
    double variance = rows.variances()[own][path] + linked * rows.variances()[other][path];
    double rate =
        rows.alpha()
            - Math.min(0, rows.rates()[path])
            + rows.pulls()[own][path]
            + linked * rows.pulls()[other][path];
    int first = term.column() + Objects.requireNonNull(term.axis()).evaluate(y, basis);
    for (int k = 0; k < Axis.LIVE; k++) {
      columns[from + k] = first + k;
      entries[from + k] =
          sign
              * (rate * basis[Axis.LIVE + k]
                  - speed * basis[2 * Axis.LIVE + k]
                  - variance / 2 * basis[3 * Axis.LIVE + k]);
    }
  }

  /** Where no point lies, a spline then goes on as a parabola. */
  private void penalise(Term term) {
    double scale = rows.alpha() / Objects.requireNonNull(term.axis()).step();
    double unit = scale * scale;
    for (int from = 0; from < term.width(); from++) {
      int column = term.column() + from;
      matrix[column][column] += RIDGE * unit;
      if (from + THIRD_DIFFERENCE.length <= term.width()) {
        double present = 0;
        for (int a = 0; a < THIRD_DIFFERENCE.length; a++) {
          int k = term.start() + from + a;
          present +=
              THIRD_DIFFERENCE[a]
                  * (shared.smoothing * rates[k] / rows.alpha() + ROUGH_VALUES * parameters[k]);
        }
        for (int a = 0; a < THIRD_DIFFERENCE.length; a++) {
          side[column + a] -= unit * THIRD_DIFFERENCE[a] * present;
          for (int b = a; b < THIRD_DIFFERENCE.length; b++) {
            matrix[column + a][column + b] +=
                unit
                    * (shared.smoothing + ROUGH_VALUES)
                    * THIRD_DIFFERENCE[a]
                    * THIRD_DIFFERENCE[b];
          }
        }
      }
    }
  }
}

package mlp.internal.sensitivity;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Stencil;
import mlp.internal.model.Logarithm;
import mlp.internal.model.Model;
import mlp.internal.model.WayBack;
import mlp.internal.series.Problem;
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/**
 * From the means of {@link TwinRows} to derivatives of the job's solution: the derivative of the
 * host's {@link WayBack}. With u = û − log(v)/κ,
 *
 * <pre>
 * u′   = û′ − v′/(κv) − (1/κ)′ log v
 * u_ij = û_ij − v_ij/(κv) + v_i v_j/(κv²)
 * </pre>
 */
final class WayOut {
  /** Tuned, and they change the cost alone: the parts of a tolerance for v′, and for v and ∇v. */
  private static final double MAIN_SHARE = 0.7;

  private static final double SIDE_SHARE = 0.09;

  /** The row of v, which its gradient follows. */
  private static final int V = 0;

  private final TwinRows rows;
  private final double scale;
  private final @Nullable Logarithm logarithm;
  private final List<WayBack> backs;
  private final List<Figure> ofGuesses;

  /** The Hessians of the guesses come in the order of the rows; none is needed without shifts. */
  WayOut(Model host, TwinRows rows, List<Figure> ofGuesses) {
    this.rows = rows;
    this.scale = host.scale();
    this.logarithm = host.back().logarithm();
    this.backs =
        Stream.concat(Stream.of(host), rows.twins().stream().map(Problem::model))
            .map(Model::back)
            .toList();
    this.ofGuesses = ofGuesses;
  }

  /** The rows of the case's own samples that it needs: v, and ∇v for the Hessian. */
  static int ownRows(Model host, boolean hessian) {
    return host.back().logarithm() == null ? 0 : hessian ? host.quantities().rows() : 1;
  }

  Figure figure(int row, int sum, IntFunction<Figure> means) {
    Figure own = means.apply(rows.row(row, sum));
    Figure known =
        rows.shifts() == null
            ? new Figure(
                ofTwins(
                    sum,
                    back ->
                        back.logarithm() == null
                            ? back.offset(row)
                            : back.logarithm().offsets()[row]),
                0,
                0)
            : sum == Stencil.ESTIMATE && !ofGuesses.isEmpty()
                ? ofGuesses.get(row)
                : new Figure(0, 0, 0);
    if (logarithm == null) {
      return new Figure(
          own.value() / scale + known.value(),
          own.error() / scale,
          own.bias() / scale + known.bias());
    }
    Figure v = means.apply(V);
    double factor = -1 / (logarithm.rate() * v.value());
    double value =
        known.value() + factor * own.value() - inverseRate(sum) * StrictMath.log(v.value() / scale);
    // The errors of the parts are added, as if they all pulled one way.
    Map<Integer, Double> slopes = slopes(row, sum, means);
    double error = 0;
    double bias = 0;
    for (Map.Entry<Integer, Double> part : slopes.entrySet()) {
      error += part.getValue() * means.apply(part.getKey()).error();
      bias += part.getValue() * means.apply(part.getKey()).bias();
    }
    double relative = v.bound() / v.value();
    double bound =
        relative >= 0 && relative <= 2 * Logarithm.MOST_RELATIVE_ERROR
            ? (Goal.QUANTILE * error + bias) / (1 - 2 * relative)
            : Double.POSITIVE_INFINITY;
    return new Figure(
        value - factor * product(row, sum, means) / v.value(),
        error,
        bound - Goal.QUANTILE * error + known.bias());
  }

  /** The tolerance of each watched row, from those of the estimates. */
  double[] tolerances(double[] wanted, IntFunction<Figure> means) {
    double[] tolerances = new double[rows.watched()];
    if (logarithm == null) {
      IntStream.range(0, wanted.length)
          .forEach(
              row ->
                  tolerances[rows.row(row, Stencil.ESTIMATE)] =
                      Math.min(Double.MAX_VALUE, wanted[row] * scale));
      return tolerances;
    }
    Arrays.fill(tolerances, Double.MAX_VALUE);
    tolerances[V] = Logarithm.MOST_RELATIVE_ERROR / 2 * Math.abs(means.apply(V).value());
    for (int row = 0; row < wanted.length; row++) {
      for (Map.Entry<Integer, Double> part : slopes(row, Stencil.ESTIMATE, means).entrySet()) {
        double share =
            part.getKey() == rows.row(row, Stencil.ESTIMATE)
                ? MAIN_SHARE
                : rows.shifts() == null ? 2.5 * SIDE_SHARE : SIDE_SHARE;
        double allowed = share * wanted[row] / part.getValue();
        tolerances[part.getKey()] =
            allowed < tolerances[part.getKey()] ? allowed : tolerances[part.getKey()];
      }
    }
    return tolerances;
  }

  /** Through a logarithm: the size of a figure's slope by each row that it reads. */
  private Map<Integer, Double> slopes(int row, int sum, IntFunction<Figure> means) {
    double v = Math.abs(means.apply(V).value());
    double factor = 1 / Math.abs(Objects.requireNonNull(logarithm).rate() * v);
    double own = Math.abs(means.apply(rows.row(row, sum)).value());
    Map<Integer, Double> slopes = new TreeMap<>(Map.of(rows.row(row, sum), factor));
    slopes.put(
        V,
        (factor * (own + 2 * Math.abs(product(row, sum, means)) / v) + Math.abs(inverseRate(sum)))
            / v);
    for (int part = 0; rows.shifts() != null && sum == Stencil.ESTIMATE && part < 2; part++) {
      Figure other = means.apply(gradientRow(row, 1 - part));
      slopes.merge(
          gradientRow(row, part),
          factor * (Math.abs(other.value()) + Goal.QUANTILE * other.error()) / v,
          Double::sum);
    }
    return slopes;
  }

  private int gradientRow(int entry, int part) {
    return V + 1 + Objects.requireNonNull(rows.shifts()).coordinate(entry, part);
  }

  /** v_i v_j for an estimate of the Hessian, and else 0. */
  private double product(int row, int sum, IntFunction<Figure> means) {
    return rows.shifts() == null || sum != Stencil.ESTIMATE
        ? 0
        : means.apply(gradientRow(row, 0)).value() * means.apply(gradientRow(row, 1)).value();
  }

  /** (1/κ)′ */
  private double inverseRate(int sum) {
    return rows.shifts() != null
        ? 0
        : ofTwins(sum, back -> 1 / Objects.requireNonNull(back.logarithm()).rate());
  }

  private double ofTwins(int sum, ToDoubleFunction<WayBack> number) {
    return rows.stencil().apply(sum, node -> number.applyAsDouble(backs.get(node)));
  }
}

package mlp.internal.transform.guide.guess;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.answer.Answer;
import mlp.internal.formula.Expression;
import mlp.internal.model.Model;
import mlp.internal.spec.Bytes;

/**
 * What a report shows of a guess.
 *
 * @param features all that it depends on; a curve counts among them
 * @param curves for each unknown
 */
public record Plots(List<String> features, List<List<Answer.Curve>> curves)
    implements Serializable {
  private static final int POINTS = 24;

  /** The parts of the time that remain, for each curve. */
  private static final double[] PARTS = {1, 0.5, 0};

  /** The guess against each feature, as means over bins of a cloud's points. */
  public static Plots alongFeatures(
      List<Expression> guess, List<Features.Feature> features, Cloud cloud) {
    List<Expression> rows = new ArrayList<>(guess);
    features.forEach(feature -> rows.add(feature.plain()));
    double[] remaining = Arrays.stream(PARTS).map(part -> part * cloud.model.remaining()).toArray();
    double[][][] values =
        Arrays.stream(remaining)
            .mapToObj(time -> cloud.values(rows, cloud.points(time, 0)))
            .toArray(double[][][]::new);
    return new Plots(
        features.stream().map(Features.Feature::name).toList(),
        binned(
            values,
            Arrays.stream(remaining).map(cloud.model.timeline()::convert).toArray(),
            guess.size()));
  }

  /** From the guesses and then the features at some times, as [time][row][point]. */
  public static List<List<Answer.Curve>> binned(double[][][] values, double[] times, int unknowns) {
    List<List<Answer.Curve>> plots = new ArrayList<>();
    for (int k = 0; k < unknowns; k++) {
      List<Answer.Curve> curves = new ArrayList<>();
      for (int a = 0; a < values[0].length - unknowns; a++) {
        for (int at = 0; at < times.length; at++) {
          double[] feature = values[at][unknowns + a];
          int[] order =
              IntStream.range(0, feature.length)
                  .boxed()
                  .sorted(Comparator.comparingDouble(path -> feature[path]))
                  .mapToInt(Integer::intValue)
                  .toArray();
          curves.add(
              new Answer.Curve(a, times[at], means(feature, order), means(values[at][k], order)));
        }
      }
      plots.add(curves);
    }
    return plots;
  }

  private static double[] means(double[] values, int[] order) {
    double[] means = new double[POINTS];
    for (int bin = 0; bin < POINTS; bin++) {
      int from = bin * order.length / POINTS;
      int to = (bin + 1) * order.length / POINTS;
      double sum = 0;
      for (int n = from; n < to; n++) {
        sum += values[order[n]];
      }
      means[bin] = (float) (sum / (to - from));
    }
    return means;
  }

  /**
   * For a guess of many features: it along x[1], with the other coordinates held at the point.
   *
   * @param others names the rest of what it depends on
   */
  public static Plots alongFirstCoordinate(
      List<Expression> guess, List<String> others, Cloud cloud) {
    Model model = cloud.model;
    DoubleSummaryStatistics range = Arrays.stream(cloud.points(0, 0)[1]).summaryStatistics();
    double[][] points = new double[1 + model.dimension()][POINTS];
    IntStream.range(0, model.dimension())
        .forEach(i -> Arrays.fill(points[1 + i], model.start()[i]));
    Arrays.setAll(
        points[1], n -> range.getMin() + n * (range.getMax() - range.getMin()) / (POINTS - 1));
    double[][][] values = new double[PARTS.length][][];
    double[] times =
        Arrays.stream(PARTS)
            .map(part -> model.timeline().convert(part * model.remaining()))
            .toArray();
    for (int at = 0; at < times.length; at++) {
      Arrays.fill(points[0], times[at]);
      values[at] = Arrays.copyOf(cloud.values(guess, points), guess.size() + 1);
      values[at][guess.size()] = points[1];
    }
    return new Plots(
        Stream.concat(Stream.of("x[1]"), others.stream()).toList(),
        binned(values, times, guess.size()));
  }

  void write(Bytes.Writer out) {
    out.list(features, out::text).list(curves, some -> out.list(some, curve -> curve.write(out)));
  }

  static Plots read(Bytes.Reader in) {
    return new Plots(in.list(in::text), in.list(() -> in.list(() -> Answer.Curve.read(in))));
  }
}

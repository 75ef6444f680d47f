package mlp.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** The example chain-control with λ = 1 at many points of the unit ball, beside one point. */
final class ManyPoints {
  private static final int DIMENSION = 100;
  private static final int POINTS = Benchmarks.SMOKE ? 20 : 1000;

  /** The integral of the truth, by the trapezoid rule in log s. */
  private static final double LOG_STEP = 0.1;

  private static final double LEAST_LOG = -30;
  private static final double MOST_LOG = 4;

  private ManyPoints() {}

  static void run() throws IOException, InterruptedException {
    Random random = new Random(1);
    List<double[]> points = Stream.generate(() -> inBall(random)).limit(POINTS).toList();
    EigenDecomposition form = new EigenDecomposition(form());
    double[] truths = points.stream().mapToDouble(point -> truth(form, point)).toArray();
    Path file = Files.createTempFile("points", ".csv");
    try {
      for (String method :
          List.of("guide=auto", "guide=off --set method.cole_hopf=on", "guide=shared")) {
        double[] singles = new double[Benchmarks.SMOKE ? 1 : 5];
        for (int n = 0; n < singles.length; n++) {
          singles[n] = solve(file, points.subList(n, n + 1), method).seconds();
        }
        Arrays.sort(singles);
        double one = singles[singles.length / 2];
        Launch all = solve(file, points, method);
        double errors = 0;
        double squares = 0;
        int held = 0;
        JsonNode results = all.results();
        for (int n = 0; n < POINTS; n++) {
          double error = Math.abs(results.path(n).path("value").asDouble(Double.NaN) - truths[n]);
          errors += error * error;
          squares += truths[n] * truths[n];
          held += error <= results.path(n).path("error_bound").asDouble(Double.NaN) ? 1 : 0;
        }
        Table.row(
            method.replace(" --set method.", ", "),
            "%.1f s, %.1f times one point's %.1f s; relative error %.1e, %d of %d bounds held, by"
                + " %s",
            all.seconds(),
            all.seconds() / one,
            one,
            Math.sqrt(errors / squares),
            held,
            POINTS,
            results.path(0).path("methods"));
      }
    } finally {
      Files.delete(file);
    }
  }

  private static Launch solve(Path file, List<double[]> points, String method)
      throws IOException, InterruptedException {
    Files.write(
        file,
        points.stream()
            .map(
                point ->
                    Arrays.stream(point)
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(",")))
            .toList());
    List<String> command =
        Launch.command(
            "run chain-control --engine threads --json --set equation.f=-sum(du^2) --set method."
                + method);
    command.addAll(List.of("--set", "at.points=" + file));
    return Launch.of(command, 0, 3);
  }

  private static double[] inBall(Random random) {
    double[] x = DoubleStream.generate(random::nextGaussian).limit(DIMENSION).toArray();
    double factor =
        Math.pow(random.nextDouble(), 1.0 / DIMENSION)
            / Math.sqrt(Arrays.stream(x).map(a -> a * a).sum());
    return Arrays.stream(x).map(a -> factor * a).toArray();
  }

  /** The A of the example's g = log((1 + xᵀAx)/2). */
  private static RealMatrix form() {
    RealMatrix form = new Array2DRowRealMatrix(DIMENSION, DIMENSION);
    for (int j = 1; j < DIMENSION; j++) {
      double spring = 1 + Math.sin(j) / 2;
      form.addToEntry(j - 1, j - 1, spring);
      form.addToEntry(j, j, spring + 1 + Math.cos(2 * j) / 2);
      form.addToEntry(j - 1, j, -spring);
      form.addToEntry(j, j - 1, -spring);
    }
    return form;
  }

  /** e^(−u) = E 2/(1 + Q) = 2∫ e^(−s) E e^(−sQ) ds, and Q is a sum of independent squares. */
  private static double truth(EigenDecomposition form, double[] x) {
    double[] y = form.getVT().operate(x);
    double[] weights = form.getRealEigenvalues();
    double integral = 0;
    for (double log = LEAST_LOG; log < MOST_LOG; log += LOG_STEP) {
      double s = Math.exp(log);
      double exponent = log - s;
      for (int k = 0; k < DIMENSION; k++) {
        exponent -=
            Math.log1p(4 * s * weights[k]) / 2
                + s * weights[k] * y[k] * y[k] / (1 + 4 * s * weights[k]);
      }
      integral += LOG_STEP * Math.exp(exponent);
    }
    return -Math.log(2 * integral);
  }
}

package mlp.internal.exercise;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The paths that each series needs, to bring the noise of one row's bound down to a target. */
final class PathCounts {
  /** Tuned: the squared errors of the coarse, middle and fine series, relative to each other. */
  private static final double[] VARIANCES = {3, 1.4, 1};

  /**
   * Tuned: a round takes at most so many times the paths so far; fewer where a ratio is measured.
   */
  private static final int GROWTH = 8;

  private static final int GROWTH_IN_STEPS = 3;

  /** Tuned: a tenth more, so that a round seldom falls just short. */
  private static final double MARGIN = 1.1;

  /** Whether most of the noise is the mass of rare paths, which falls by a law of its own. */
  final boolean hidesRarePaths;

  private final List<PathSeries> series;
  private final Map<PathSeries, Double> needed = new LinkedHashMap<>();

  /** The finest series is the last. */
  PathCounts(List<PathSeries> series, int row, double noise, double target) {
    this.series = series;
    PathSeries top = series.get(series.size() - 1);
    this.hidesRarePaths = top.missed(row) > target / 2;
    // The limit of halvings has about twice the error of the fine series, and that of the middle
    // one.
    double present = top.bounds(row).error();
    if (series.size() > 1) {
      present =
          StrictMath.hypot(present, series.get(1).bounds(row).error() / 2)
              / Math.sqrt(1 + VARIANCES[1] / 4);
    }
    double allowed = present * target / noise;
    for (int j = series.size() - 1; j >= 0; j--) {
      PathSeries each = series.get(j);
      double ratio = each.bounds(row).error() / allowed;
      double count = (double) each.count();
      double share = VARIANCES[VARIANCES.length - series.size() + j];
      needed.put(
          each,
          hidesRarePaths
              ? Math.max(2 * count, top.pathsFor(row, target / 2))
              : MARGIN * count * ratio * ratio / share);
    }
  }

  private double missing(PathSeries each) {
    return Math.max(0, needed.getOrDefault(each, 0.0) - (double) each.count());
  }

  double work(PathSeries each) {
    return missing(each) * each.plan.workOfPath();
  }

  double work() {
    return series.stream().mapToDouble(this::work).reduce(0, Double::sum);
  }

  double draws() {
    return series.stream()
        .mapToDouble(each -> missing(each) * each.plan.drawsOfPath())
        .reduce(0, Double::sum);
  }

  /** Each round adds a path, so that a run never stands still. */
  Map<PathSeries, Double> nextRound() {
    double growth = series.size() > 1 && !hidesRarePaths ? GROWTH_IN_STEPS : GROWTH;
    double least = draws() > 0 ? 0 : 1;
    Map<PathSeries, Double> counts = new LinkedHashMap<>();
    needed.forEach(
        (each, count) ->
            counts.put(
                each,
                Math.min(
                    growth * (double) each.count(),
                    Math.max(count, (double) each.count() + least))));
    return counts;
  }
}

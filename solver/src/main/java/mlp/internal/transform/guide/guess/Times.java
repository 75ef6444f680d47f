package mlp.internal.transform.guide.guess;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;
import mlp.internal.model.TimeChange;
import mlp.internal.operator.Timeline;

/**
 * The times of a table, as values of T − t. In each span it is the parabola through the
 * <em>nodes</em> at the ends and in the middle.
 */
public final class Times implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned by timing: so few buckets hold a knot that the search seldom branches. */
  private static final int BUCKETS_PER_SPAN = 16;

  /** Tuned: the power by which the knots of a fit on points crowd toward g. */
  public static final double GENTLE = 1.5;

  /** Tuned: the windows of f may make a fit about five times as long. */
  private static final int MOST_KNOTS_OF_F = 200;

  /** Tuned: knots within this part of the time are one break point, found twice. */
  private static final double SAME_KNOT = 1e-9;

  /** Tuned: a knot within this part of the time from a break point gives way to it. */
  private static final double NEAR_BREAK = 1e-3;

  private final double[] knots;
  private final double[] speeds;
  private final double bucketsPerTime;

  /** No time in a bucket lies in an earlier span. */
  private final int[] spanOfBucket;

  /** The knots rise. */
  public Times(double... knots) {
    this.knots = knots;
    this.speeds =
        IntStream.range(1, knots.length).mapToDouble(k -> 1 / (knots[k] - knots[k - 1])).toArray();
    this.spanOfBucket = new int[BUCKETS_PER_SPAN * speeds.length];
    this.bucketsPerTime = spanOfBucket.length / knots[speeds.length];
    for (int bucket = 1; bucket < spanOfBucket.length; bucket++) {
      spanOfBucket[bucket] = spanFrom(spanOfBucket[bucket - 1], (bucket - 0.5) / bucketsPerTime);
    }
  }

  /** Short spans near g, whose kinks fade like √(T − t), and a knot at each break of a formula. */
  public static Times graded(Model model, int spans, double grading) {
    double remaining = model.remaining();
    double[] ofPaths = model.operator().breakPoints(remaining);
    TimeChange windows = model.windows().timeChange();
    double[] ofF = windows == null ? new double[0] : windows.innerKnots();
    DoubleStream more =
        Arrays.stream(ofF.length > MOST_KNOTS_OF_F ? new double[0] : ofF)
            .filter(knot -> isApart(knot, ofPaths, SAME_KNOT * remaining));
    double[] breaks = DoubleStream.concat(Arrays.stream(ofPaths), more).toArray();
    DoubleStream own =
        IntStream.rangeClosed(0, spans)
            .mapToDouble(j -> remaining * StrictMath.pow((double) j / spans, grading))
            .filter(
                knot ->
                    knot == 0
                        || knot == remaining
                        || isApart(knot, breaks, NEAR_BREAK * remaining));
    return new Times(DoubleStream.concat(own, Arrays.stream(breaks)).sorted().toArray());
  }

  private static boolean isApart(double knot, double[] others, double distance) {
    return Arrays.stream(others).allMatch(other -> Math.abs(other - knot) > distance);
  }

  /** T − t as a formula. */
  public static Node remaining(Model model, Graph graph, Node t) {
    Timeline timeline = model.timeline();
    return timeline.forward() ? t : graph.subtract(graph.constant(timeline.horizon()), t);
  }

  public double[] knots() {
    return knots;
  }

  public int nodes() {
    return 2 * knots.length - 1;
  }

  public double node(int n) {
    return (knots[n / 2] + knots[(n + 1) / 2]) / 2;
  }

  /** Of the span that holds a time. */
  int firstNode(double remaining) {
    int bucket = Math.max(0, Math.min(spanOfBucket.length - 1, (int) (remaining * bucketsPerTime)));
    return 2 * spanFrom(spanOfBucket[bucket], remaining);
  }

  private int spanFrom(int least, double remaining) {
    int span = least;
    while (span + 1 < speeds.length && remaining >= knots[span + 1]) {
      span++;
    }
    return span;
  }

  /** Writes the weights of that span's three nodes in a value, and then in its rate of change. */
  void weigh(int firstNode, double remaining, double[] out, int from) {
    double start = knots[firstNode / 2];
    double speed = speeds[firstNode / 2];
    double s = (remaining - start) * speed;
    out[from] = (1 - s) * (1 - 2 * s);
    out[from + 1] = 4 * s * (1 - s);
    out[from + 2] = s * (2 * s - 1);
    out[from + 3] = (4 * s - 3) * speed;
    out[from + 4] = (4 - 8 * s) * speed;
    out[from + 5] = (4 * s - 1) * speed;
  }
}

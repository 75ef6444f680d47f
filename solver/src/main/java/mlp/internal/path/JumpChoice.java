package mlp.internal.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.law.MarkMeans;
import mlp.internal.operator.Chart;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.RandomFormula;
import mlp.internal.operator.Sde;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.step.ArrivingJumps;
import mlp.internal.step.GaussianJumps;
import mlp.internal.step.JumpNoise;
import mlp.internal.step.SteppedJumps;
import mlp.internal.step.SummedJumps;
import org.jspecify.annotations.Nullable;

/** Finds the cheapest way to sample the jumps of a path, or of a step. */
final class JumpChoice {
  /** Tuned by timing: beyond so many jumps on a path, taking each at its own time is too slow. */
  private static final int MOST_ARRIVALS = 500;

  /**
   * Tuned: so few jumps may each be large. Two that both read x from before the step could then
   * take it where the process never goes.
   */
  private static final int FEW = 16;

  /** Tuned: so can jumps whose slope by x is above this, where all their draws are 1. */
  private static final double SMALL_SLOPE = 0.25;

  private final Jumps jumps;
  private final Sde sde;
  private final double remaining;

  /** Whether each jump must see the x that the one before has left. */
  private final boolean compounds;

  private final RandomFormula.@Nullable Separated separated;

  /** The drift that makes up for the jumps; null if it reads t or x, or cannot be integrated. */
  private final double @Nullable [] compensation;

  /** Of the separated parts, where the compensation needs them; null if they cannot be had. */
  private final @Nullable List<double[]> means;

  JumpChoice(Jumps jumps, Sde sde, double[] start, double remaining) {
    this.jumps = jumps;
    this.sde = sde;
    this.remaining = remaining;
    this.compounds =
        jumps.size().expression().reads(Sde.X)
            && (jumps.fastest() * remaining <= FEW || isLarge(start));
    this.separated = jumps.size().separated();
    this.compensation = compensation();
    this.means = compensation != null ? List.of() : means();
    double draws = jumps.fastest() * remaining * jumps.size().rows();
    Limits.check(
        Key.JUMP_RATE.path(),
        "rate × time × the draws of a jump",
        jumps.size().isGaussian() ? 0 : (long) draws,
        Limits.JUMP_DRAWS);
  }

  private boolean isLarge(double[] start) {
    Graph graph = new Graph();
    Node x = graph.variable(start.length);
    Node[] values = new Node[jumps.size().expression().variables().size()];
    Arrays.fill(values, graph.constant(1));
    values[Sde.T] = graph.constant(sde.timeline.convert(remaining / 2));
    values[Sde.X] = x;
    Node size = graph.spread(jumps.size().expression().at(graph, values), start.length);
    Node slope =
        graph.times(
            Derivatives.pullBack(graph, size, graph.constant(1), x), sde.chart.slope(graph, x));
    Node there = graph.rounded(new Rewriter(graph, Map.of(x, graph.vector(start))).copy(slope));
    return IntStream.range(0, there.rows())
        .anyMatch(i -> !(Math.abs(there.value(i)) <= SMALL_SLOPE));
  }

  private double @Nullable [] compensation() {
    if (!jumps.compensated()) {
      return new double[sde.dimension];
    }
    RandomFormula size = jumps.size();
    double[] drift =
        size.readsState()
            ? null
            : MarkMeans.of(size, size.expression(), sde.dimension, sde.chart::relativeChange);
    if (drift == null) {
      return null;
    }
    if (!Arrays.stream(drift).allMatch(Double::isFinite)) {
      throw Key.JUMP_SIZE.error(
          "a jump has no finite mean, so no drift can compensate for it; give it a lighter tail, or"
              + " set compensated = false");
    }
    Arrays.setAll(drift, i -> -drift[i] * jumps.rates()[jumps.clocks() == 1 ? 0 : i]);
    return drift;
  }

  private @Nullable List<double[]> means() {
    if (separated == null || sde.chart != Chart.IDENTITY) {
      return null;
    }
    List<double[]> found = new ArrayList<>();
    for (Expression part : separated.parts()) {
      double[] mean = MarkMeans.of(jumps.size(), part, part.result().rows(), (graph, row) -> row);
      if (mean == null || !Arrays.stream(mean).allMatch(Double::isFinite)) {
        return null;
      }
      found.add(mean);
    }
    return found;
  }

  private boolean areMany() {
    return jumps.fastest() * remaining > MOST_ARRIVALS;
  }

  /** Empty if there is none. */
  String obstacleToOneStep() {
    if (jumps.size().readsState() || (sde.isReverting() && sde.readsTime())) {
      return "a jump whose effect depends on t or x";
    } else if (sde.isReverting() && areMany()) {
      return "mean reversion with so many jumps";
    }
    return compensation == null ? "the compensation of a size that reads so many draws" : "";
  }

  JumpNoise inOneStep() {
    return sde.isReverting() || !(jumps.size().isGaussian() || areMany())
        ? new ArrivingJumps(jumps, sde, Objects.requireNonNull(compensation), remaining)
        : inSteps(1);
  }

  /** For steps of the remaining time over so many cells, at most. */
  JumpNoise inSteps(int cells) {
    double longest = remaining / cells;
    if (!addUp()) {
      return new SteppedJumps(jumps, sde);
    }
    return jumps.size().isGaussian()
        ? new GaussianJumps(jumps, compensation, longest)
        : new SummedJumps(
            jumps,
            Objects.requireNonNull(separated),
            means == null ? List.of() : means,
            compensation,
            longest);
  }

  private boolean addUp() {
    if (compounds) {
      return false;
    }
    return jumps.size().isGaussian()
        ? compensation != null || sde.chart == Chart.IDENTITY
        : separated != null && means != null;
  }

  /** Where a step has room for one jump, fewer cells than jumps say nothing of the limit. */
  int leastCells() {
    return addUp() ? 1 : (int) Math.ceil(jumps.fastest() * remaining);
  }
}

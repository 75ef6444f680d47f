package mlp.internal.exercise;

import java.util.Arrays;
import mlp.internal.exercise.fit.Network;
import mlp.internal.exercise.fit.NetworkFit;
import mlp.internal.exercise.fit.Spline;
import mlp.internal.exercise.fit.Surface;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.series.Task;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link Rule}, node by node from T backwards. The target at a point of the cloud is the
 * inner mean of the next node's guess, plus the step times f. It does not depend on the seed.
 */
record FitTask(Compiled compiled, Design design, int halvings) implements Task {
  /** Tuned: a network takes so many steps from nothing, and so many over all the other nodes. */
  private static final int FIRST_ITERATIONS = 60;

  private static final int LATER_ITERATIONS = 160;
  private static final int FEWEST_ITERATIONS = 3;

  /** Tuned: beyond so many nodes, each step has less noise to average, and takes fewer spokes. */
  private static final int FEW_FOR_NETWORK = 10;

  private static final int FEW_FOR_SPLINE = 50;

  /** No seed has a key with a low half of its own, so no pricing path is one of the cloud's. */
  private static final StreamKey KEY = new StreamKey(0, 1);

  @Override
  public String name() {
    return compiled.label
        + "rule "
        + Bracketing.VERSION
        + ", "
        + design.name()
        + ", halved "
        + halvings;
  }

  @Override
  public boolean isFit() {
    return true;
  }

  private int steps() {
    return compiled.parts().schedule(halvings).steps();
  }

  private int spokes() {
    int few = design.network() ? FEW_FOR_NETWORK : FEW_FOR_SPLINE;
    int wanted = design.spokes() * few / Math.max(few, steps());
    return InnerMean.wholeFrames(compiled.parts().law(), 2 * Math.max(2, wanted));
  }

  private int iterations() {
    return Math.max(FEWEST_ITERATIONS, Math.min(FIRST_ITERATIONS / 2, LATER_ITERATIONS / steps()));
  }

  private int inputs() {
    return design.inputs(compiled.parts().features()).size();
  }

  @Override
  public double draws() {
    return (steps() - 1.0) * design.points() * (spokes() + 2) * compiled.parts().law().noise.rows();
  }

  @Override
  public double work() {
    double fits = compiled.parts().model().unknowns() * design.workOfFit(inputs(), iterations());
    return (steps() - 1.0)
        * (design.points() * (2.0 * spokes() + 3) * compiled.workOfSample(design) + fits);
  }

  @Override
  public double outputBytes() {
    return (double) Double.BYTES
        * steps()
        * compiled.parts().model().unknowns()
        * design.parameters(inputs());
  }

  @Override
  public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
    new Backward(kernel, checkCancelled).run(out);
  }

  private final class Backward {
    private final Compiled.Parts parts = compiled.parts();
    private final Model model = parts.model();
    private final Schedule schedule = parts.schedule(halvings);
    private final Surface[][] surfaces = new Surface[schedule.steps()][0];
    private final int spokes = spokes();
    private final Workspace tiles;
    private final Runnable checkCancelled;
    private final Stepper stepper;
    private final Guess guess;
    private final InnerMean inner;
    private final Cloud cloud;
    private final @Nullable Routine driver;

    Backward(Kernel kernel, Runnable checkCancelled) {
      this.tiles = new Workspace(kernel, parts.lanes(parts.schedule(0)));
      this.checkCancelled = checkCancelled;
      this.stepper = new Stepper(model, parts.law(), tiles);
      this.guess = new Guess(model, compiled.nodes(design), schedule, surfaces, tiles);
      this.inner = new InnerMean(model, stepper, guess, false, tiles);
      this.driver = parts.driver() == null ? null : parts.driver().values.bind(tiles);
      this.cloud = new Cloud(model, schedule, stepper, guess, design, tiles, KEY.child(0));
    }

    void run(Bytes.Writer out) {
      Region region = new Region(parts, schedule, guess, tiles);
      cloud.walk(checkCancelled);
      for (int node = schedule.steps() - 1; node > 0; node--) {
        double[][] rows = sample(node);
        double[][] features = Arrays.copyOf(rows, inputs());
        surfaces[node] = new Surface[model.unknowns()];
        for (int k = 0; k < model.unknowns(); k++) {
          surfaces[node][k] = fit(node, k, features, rows[features.length + k]);
        }
        region.note(node, cloud);
      }
      Rule.write(surfaces, region.curves(), out);
    }

    private Surface fit(int node, int unknown, double[][] features, double[] targets) {
      if (!design.network()) {
        return Spline.fit(features, targets, design.size());
      }
      Network later = node + 1 < schedule.steps() ? (Network) surfaces[node + 1][unknown] : null;
      return new NetworkFit(features, targets, design.size())
          .run(later, later == null ? FIRST_ITERATIONS : iterations(), checkCancelled);
    }

    /**
     * The features and then the targets, by point. Wide paths may find a formula without a value.
     */
    private double[][] sample(int node) {
      int inputs = inputs();
      int lanes = tiles.lanes();
      double[][] rows = new double[inputs + model.unknowns()][cloud.tiles() * lanes];
      int x = tiles.push(model.dimension());
      int after = tiles.push(model.dimension());
      int sample = tiles.push(inputs + model.quantities().rows());
      double[] point = new double[rows.length];
      int kept = 0;
      for (int tile = 0; tile < cloud.tiles(); tile++) {
        checkCancelled.run();
        cloud.load(node, tile, x);
        guess.read(node, x);
        tiles.copy(guess.features, sample, inputs);
        guess.afterEvents(node, x, after);
        tiles.seed(KEY.child(node).child(tile));
        target(node, after, tiles.row(sample, inputs));
        boolean finite = tiles.isFinite(sample, rows.length);
        for (int lane = 0; lane < lanes; lane++) {
          tiles.readLane(sample, lane, point);
          for (int row = 0; row < rows.length; row++) {
            rows[row][kept] = point[row];
          }
          kept += finite || Arrays.stream(point).allMatch(Double::isFinite) ? 1 : 0;
        }
      }
      tiles.pop(x);
      int count = Math.max(1, kept);
      return Arrays.stream(rows).map(row -> Arrays.copyOf(row, count)).toArray(double[][]::new);
    }

    private void target(int node, int x, int out) {
      double duration = schedule.duration(node);
      stepper.set(schedule.times()[node], duration);
      inner.estimate(node + 1, x, spokes, parts.readsGradient(), out);
      if (driver != null) {
        int time = tiles.constant(schedule.times()[node] + duration / 2);
        int f = tiles.push(model.unknowns());
        driver.run(x, time, out, 0, f);
        tiles.addScaled(out, f, tiles.constant(duration), model.unknowns());
        tiles.pop(time);
      }
    }
  }
}

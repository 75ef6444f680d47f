package mlp.internal.exercise;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import mlp.internal.model.Model;
import mlp.internal.model.Traits;
import mlp.internal.operator.Exercise;
import mlp.internal.series.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The programs of a problem whose linear part is in its paths. It compiles itself where it is first
 * needed, and travels to executors as that problem.
 */
final class Compiled implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned: a tile's path holds at most so many numbers, 64 MB, unless it has the fewest lanes. */
  private static final int PATH_NUMBERS = 1 << 23;

  final String label;
  private final Problem problem;
  private transient @Nullable Parts parts;
  private transient @Nullable Map<Boolean, NodePrograms> nodes;

  /**
   * What every fit and path shares.
   *
   * @param driver null if f is 0
   * @param stepped whether the dates alone would leave an error in time
   */
  record Parts(
      Model model,
      StepLaw law,
      @Nullable Driver driver,
      Features features,
      boolean stepped,
      double[] fixedTimes) {
    Schedule schedule(int halvings) {
      return Schedule.of(fixedTimes, stepped, halvings);
    }

    /** Says whether every inner mean needs its gradient, and not just the first. */
    boolean readsGradient() {
      return model.traits().readsGradient();
    }

    int lanes(Schedule schedule) {
      int d = model.dimension();
      int lanes = d <= 8 ? 128 : d <= 200 ? 64 : 16;
      long rows = (long) schedule.steps() * (d + 2) * (readsGradient() ? 1 + model.unknowns() : 1);
      while (lanes > 16 && rows * lanes > PATH_NUMBERS) {
        lanes /= 2;
      }
      return lanes;
    }
  }

  Compiled(Problem problem) {
    this(problem, "");
  }

  /** The label tells a twin's stored work from the case's own. */
  Compiled(Problem problem, String label) {
    this.problem = problem;
    this.label = label;
  }

  synchronized Parts parts() {
    if (parts == null) {
      Model model = problem.model();
      StepLaw law = new StepLaw(model);
      Driver driver =
          model.traits().nonlinearity() == Traits.Nonlinearity.ABSENT ? null : new Driver(model);
      Exercise exercise = model.operator().dates().exercise();
      boolean stepped =
          !law.isExact() || driver != null || (exercise != null && exercise.times() == null);
      parts =
          new Parts(
              model, law, driver, Features.of(model), stepped, Schedule.fixedTimes(model, stepped));
    }
    return parts;
  }

  synchronized NodePrograms nodes(Design design) {
    if (nodes == null) {
      nodes = new HashMap<>();
    }
    return nodes.computeIfAbsent(
        design.network(),
        kind -> new NodePrograms(parts().model(), design.inputs(parts().features())));
  }

  /** Tuned by timing: the nanoseconds of one inner sample. */
  double workOfSample(Design design) {
    int inputs = design.inputs(parts().features()).size();
    double operations = parts().law().work(parts().readsGradient()) + nodes(design).work();
    double sample = 2 + 0.12 * operations + parts().model().unknowns() * design.workOfValue(inputs);
    // Each comes with two that have jumped, and with their jumps.
    return parts().law().jumps == null ? sample : 3 * sample + 30;
  }
}

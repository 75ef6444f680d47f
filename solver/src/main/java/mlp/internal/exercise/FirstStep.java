package mlp.internal.exercise;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.step.Rows;

/** Tells how near the boundary of exercise the point lies, on the scale of a series' steps. */
final class FirstStep {
  /** Derived: if none of so many goes on, the point is 3 deviations of one step inside. */
  private static final int STEPS = 1024;

  private FirstStep() {}

  /** For each unknown, the part of the steps from the point after which the rule exercises. */
  static DoubleStream chancesOfExercise(Compiled compiled, PathSeries series) {
    Model model = compiled.parts().model();
    Schedule schedule = series.plan.schedule();
    Workspace tiles = new Workspace(Kernels.atHand(), series.plan.lanes());
    Stepper stepper = new Stepper(model, compiled.parts().law(), tiles);
    Guess guess =
        new Guess(
            model,
            compiled.nodes(series.plan.design()),
            schedule,
            Objects.requireNonNull(series.rule()).surfaces(),
            tiles);
    int x = tiles.row(model.startIn(tiles), Rows.X);
    tiles.seed(StreamKey.of(0));
    stepper.set(schedule.times()[0], schedule.duration(0));
    int[] counts = new int[model.unknowns()];
    int rounds = Math.max(1, STEPS / tiles.lanes());
    for (int round = 0; round < rounds; round++) {
      // Jumps take u to the payoff smoothly wherever they land.
      stepper.startAt(x, 0);
      stepper.draw();
      stepper.move(false);
      guess.evaluate(1, stepper.end);
      for (int cell = 0; cell < counts.length * tiles.lanes(); cell++) {
        int unknown = cell / tiles.lanes();
        counts[unknown] += guess.exercises(unknown, cell % tiles.lanes()) ? 1 : 0;
      }
    }
    return Arrays.stream(counts).mapToDouble(count -> (double) count / (rounds * tiles.lanes()));
  }
}

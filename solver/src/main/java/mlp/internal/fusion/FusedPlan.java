package mlp.internal.fusion;

import java.util.List;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Noise;

/** The steps of a fused sample. Any thread may run them. */
final class FusedPlan {
  private final FusedStep[] steps;
  private final Fuser.Compiled[] neededLoops;
  private final int scratchRows;
  private final int noiseSize;
  private final boolean draws;

  FusedPlan(
      List<FusedStep> steps,
      List<Fuser.Compiled> neededLoops,
      int scratchRows,
      int noiseSize,
      boolean draws) {
    this.steps = steps.toArray(new FusedStep[0]);
    this.neededLoops = neededLoops.toArray(new Fuser.Compiled[0]);
    this.scratchRows = scratchRows;
    this.noiseSize = noiseSize;
    this.draws = draws;
  }

  boolean isReady() {
    for (Fuser.Compiled loop : neededLoops) {
      if (!loop.isReady()) {
        return false;
      }
    }
    return true;
  }

  /** Returns false, with the sum and the stream as they were, if a check fails. */
  boolean run(Frame frame) {
    int scratch = frame.tiles.push(scratchRows);
    frame.enter(scratch, noiseSize);
    Noise.Fusible noise = frame.tiles.noise();
    if (draws) {
      noise.mark();
    }
    boolean passed = FusedStep.runAll(steps, frame);
    if (draws && !passed) {
      noise.rewind();
    }
    frame.leave();
    frame.tiles.pop(scratch);
    return passed;
  }
}

package mlp.internal.exercise;

import mlp.internal.formula.Routine;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.step.EvenGrid;
import org.jspecify.annotations.Nullable;

/** A {@link StepLaw} on one thread's tiles, for the step that was last {@link #set}. */
final class Stepper {
  /** The tile that {@link #draw} fills, and that {@link #move} reads. */
  final int noise;

  /** Where {@link #move} leaves the end, Γ and S. */
  final int end;

  /** Where it leaves Z and ∇S, if asked to. */
  final int slopes;

  final StepLaw law;
  private final Workspace tiles;
  private final Model model;
  private final Routine moving;
  private final @Nullable Routine sloping;
  private final JumpLaw.@Nullable Bound jumps;
  private final int clock;

  /** x before the jumps, and after them. */
  private final int origin;

  private final int landed;
  private double t;
  private double duration;

  Stepper(Model model, StepLaw law, Workspace tiles) {
    this.model = model;
    this.law = law;
    this.tiles = tiles;
    this.moving = law.move.bindFused(tiles);
    this.sloping = law.slopes == null ? null : law.slopes.bind(tiles);
    this.jumps = law.jumps == null ? null : law.jumps.new Bound(tiles);
    int d = model.dimension();
    this.clock = tiles.pushZeros(new EvenGrid(1).rows());
    this.noise = tiles.pushZeros(law.noise.rows());
    this.end = tiles.pushZeros(d + 2 * model.unknowns());
    this.slopes = tiles.pushZeros(2 * model.unknowns() * d);
    this.origin = tiles.pushZeros(d);
    this.landed = tiles.pushZeros(d);
  }

  void set(double start, double length) {
    this.t = start;
    this.duration = length;
    EvenGrid.setClock(tiles, clock, model.timeline().convert(start), length);
  }

  /** The mean number of jumps in the step. */
  double expectedJumps() {
    return law.jumps == null ? 0 : law.jumps.expected(duration);
  }

  /** Starts from x, with so many jumps on average. */
  void startAt(int x, double expectedJumps) {
    start(x, expectedJumps, 0, 0);
  }

  /**
   * Starts one of some samples, taken in order, that have at least one jump and spread their marks.
   */
  void startWithJump(int x, int index, int samples) {
    start(x, expectedJumps(), index, samples);
  }

  private void start(int x, double expectedJumps, int index, int samples) {
    tiles.copy(x, landed, model.dimension());
    if (jumps != null) {
      tiles.copy(x, origin, model.dimension());
      jumps.compensate(landed, t, duration);
      if (expectedJumps > 0) {
        jumps.jump(landed, t + duration / 2, expectedJumps, index, samples);
      }
    }
  }

  void draw() {
    tiles.normals(noise, law.noise.normals());
    drawUniforms();
  }

  void drawUniforms() {
    for (int row = law.noise.normals(); row < law.noise.rows(); row++) {
      tiles.uniforms(tiles.row(noise, row));
    }
  }

  void move(boolean withSlopes) {
    moving.run(landed, clock, noise, 0, end);
    if (!withSlopes || sloping == null) {
      return;
    }
    sloping.run(landed, clock, noise, 0, slopes);
    if (jumps != null && model.operator().sde().chart.keepsSign()) {
      // A geometric jump multiplies x, and with it the slope.
      int size = tiles.row(0, model.dimension());
      double[] cells = tiles.cells();
      for (int cell = 0; cell < 2 * model.unknowns() * size; cell++) {
        double before = cells[origin + cell % size];
        cells[slopes + cell] *= before == 0 ? 1 : cells[landed + cell % size] / before;
      }
    }
  }

  /** The row of Γ of the first unknown. */
  int factors() {
    return tiles.row(end, model.dimension());
  }

  int gains() {
    return tiles.row(factors(), model.unknowns());
  }
}

package mlp.internal.exercise;

import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;

/**
 * Estimates E[S + Γ V] over one step, and its gradient, without bias.
 *
 * <p>The k normal numbers take the values ±ρθ along some <em>spokes</em>. With Y a sample,
 *
 * <pre>
 * Y(0) + mean of w [ (Y(ρθ) + Y(−ρθ)) / 2 − Y(0) ],   w = k/ρ²,   ρ² ~ χ²(k + 2)
 * </pre>
 *
 * has the mean E Y. If the θ form random orthogonal frames, it is exact for every cubic (Genz and
 * Monahan, 1998), so only kinks leave noise. Where Y may jump, w = 1 and ρ² ~ χ²(k). Steps with a
 * jump of the process are sampled apart, and weighed by their chance.
 */
final class InnerMean {
  /** Tuned by timing: a frame of k spokes takes k³ operations, so beyond this they stand alone. */
  private static final int WIDEST_FRAME = 64;

  private final Workspace tiles;
  private final Stepper stepper;
  private final Guess guess;
  private final boolean strict;
  private final int unknowns;
  private final int dimension;
  private final int normals;
  private final int width;
  private final int frame;

  // Rows of one number for each lane.
  private final int length;
  private final int weight;
  private final int weights;
  private final int scratch;
  private final int minusOne;

  /** With {@code strict}, a V that is not finite ends the work. */
  InnerMean(Model model, Stepper stepper, Guess guess, boolean strict, Workspace tiles) {
    this.tiles = tiles;
    this.stepper = stepper;
    this.guess = guess;
    this.strict = strict;
    this.unknowns = model.unknowns();
    this.dimension = model.dimension();
    this.normals = stepper.law.noise.normals();
    this.width = widthOfFrame(stepper.law);
    this.frame = tiles.push(width * normals);
    this.length = tiles.push(1);
    this.weight = tiles.push(1);
    this.weights = tiles.push(1);
    this.scratch = tiles.push(unknowns);
    this.minusOne = tiles.constant(-1);
  }

  private static int widthOfFrame(StepLaw law) {
    return law.noise.normals() <= WIDEST_FRAME ? law.noise.normals() : 1;
  }

  /** Tuned: spokes that stand alone leave far more noise than a frame. */
  static int firstSpokes(StepLaw law) {
    return law.noise.normals() <= WIDEST_FRAME ? wholeFrames(law, 2) : 8;
  }

  /** The least count from this one on that fills whole frames. */
  static int wholeFrames(StepLaw law, int spokes) {
    int width = widthOfFrame(law);
    return (spokes + width - 1) / width * width;
  }

  /**
   * For the step that the stepper is set to, which ends at a node.
   *
   * @param out gets a value for each unknown, and then their gradients if asked for
   */
  void estimate(int node, int x, int spokes, boolean gradient, int out) {
    tiles.fill(out, unknowns * (gradient ? 1 + dimension : 1), 0);
    double expected = stepper.expectedJumps();
    double calm = StrictMath.exp(-expected);
    stepper.startAt(x, 0);
    withoutJumps(node, spokes, calm, gradient, out);
    // However rare they are, they have most of the noise.
    int jumped = calm < 1 ? 2 * spokes : 0;
    for (int done = 0; done < jumped; done++) {
      stepper.startWithJump(x, done, jumped);
      stepper.draw();
      tiles.fill(weight, 1, (1 - calm) / (2 * jumped));
      addMirrored(node, gradient, out);
    }
  }

  private void withoutJumps(int node, int spokes, double share, boolean gradient, int out) {
    boolean radial = !guess.mayJump(node) && stepper.law.noise.uniforms() == 0;
    tiles.fill(weights, 1, share);
    for (int spoke = 0; spoke < spokes; spoke++) {
      int direction = nextDirection(spoke % width);
      if (radial) {
        tiles.uniforms(scratch);
        tiles.map(Op.LOG, scratch, scratch, scratch, 1);
      }
      double[] cells = tiles.cells();
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double square = cells[length + lane] - (radial ? 2 * cells[scratch + lane] : 0);
        cells[weight + lane] = (radial ? normals / square : 1) * share / (2 * spokes);
        cells[weights + lane] -= 2 * cells[weight + lane];
        cells[length + lane] = Math.sqrt(square);
      }
      tiles.map(Op.MULTIPLY, stepper.noise, direction, ~length, normals);
      stepper.drawUniforms();
      addMirrored(node, gradient, out);
    }
    if (radial) {
      tiles.fill(stepper.noise, normals, 0);
      add(node, weights, gradient, out);
    }
  }

  /** Gram and Schmidt's. The squared length of the normal vector, χ²(k), is independent of it. */
  private int nextDirection(int index) {
    int direction = tiles.row(frame, index * normals);
    tiles.normals(direction, normals);
    tiles.reduce(Reduction.DOT, length, direction, direction, normals);
    for (int earlier = 0; earlier < index; earlier++) {
      int other = tiles.row(frame, earlier * normals);
      tiles.reduce(Reduction.DOT, scratch, direction, other, normals);
      tiles.map(Op.MULTIPLY, scratch, scratch, minusOne, 1);
      tiles.addScaled(direction, other, scratch, normals);
    }
    tiles.reduce(Reduction.DOT, scratch, direction, direction, normals);
    double[] cells = tiles.cells();
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      cells[scratch + lane] = 1 / Math.sqrt(cells[scratch + lane] + Double.MIN_NORMAL);
    }
    tiles.map(Op.MULTIPLY, direction, direction, ~scratch, normals);
    return direction;
  }

  private void addMirrored(int node, boolean gradient, int out) {
    add(node, weight, gradient, out);
    tiles.map(Op.MULTIPLY, stepper.noise, stepper.noise, ~minusOne, normals);
    add(node, weight, gradient, out);
  }

  private void add(int node, int share, boolean gradient, int out) {
    stepper.move(gradient);
    guess.evaluate(node, stepper.end);
    if (strict) {
      guess.requireFinite(node, stepper.end);
    }
    tiles.map(Op.MULTIPLY_ADD, scratch, guess.values, stepper.factors(), stepper.gains(), unknowns);
    tiles.addScaled(out, scratch, share, unknowns);
    for (int k = 0; gradient && k < unknowns; k++) {
      int sum = tiles.row(out, unknowns + k * dimension);
      tiles.map(Op.MULTIPLY, scratch, tiles.row(guess.values, k), share, 1);
      tiles.addScaled(sum, tiles.row(stepper.slopes, k * dimension), scratch, dimension);
      tiles.addScaled(sum, tiles.row(stepper.slopes, (unknowns + k) * dimension), share, dimension);
    }
  }
}

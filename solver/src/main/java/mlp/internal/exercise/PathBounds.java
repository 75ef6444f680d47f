package mlp.internal.exercise;

import java.util.Arrays;
import mlp.internal.difference.Shifts;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.Quantities;
import mlp.internal.operator.Exercise;
import org.jspecify.annotations.Nullable;

/**
 * Two bounds of u along each path of a tile. With V the guess, C̄ its inner mean over a step and e
 * = θ − V at the step's end, going on is worth
 *
 * <pre>
 * c = C̄ + Γ e + h f,   θ = gain + keep · (payoff or c)
 * </pre>
 *
 * <p>V − C̄ is a martingale's increment, so it only takes noise away. The <em>primal</em> bound
 * chooses between payoff and c by the fitted rule, which no side could do worse than. The
 * <em>dual</em> one takes the better with hindsight (Rogers, 2002; Haugh and Kogan, 2004). The mean
 * of either is a bound, whatever V is.
 */
final class PathBounds {
  static final int LOWER = 0;
  static final int UPPER = 1;

  /**
   * The dual bound with each half of the inner samples, which shows how much their noise widens it.
   */
  static final int FIRST_HALF = 2;

  static final int SECOND_HALF = 3;
  static final int SIDES = 4;

  /** A sample also holds what the path pays with hindsight, without the martingale and f. */
  static final int PLAIN = SIDES;

  private final Compiled.Parts parts;
  private final Model model;
  private final Schedule schedule;
  private final Workspace tiles;
  private final Stepper stepper;
  private final Guess guess;
  private final InnerMean inner;
  private final @Nullable Remainder remainder;
  private final int spokes;
  private final int unknowns;
  private final int dimension;
  private final int dual;

  /** For each step: x before its first node's events, Γ, and Z if f reads the gradient. */
  private final int path;

  private final int stepRows;
  private final int firstWeights;
  private final int after;

  /** Two independent inner means. */
  private final int first;

  private final int second;

  /** e and c, indexed [side][unknown] and then by lane. */
  private final double[][][] errors;

  private final double[][][] goingOn;
  private final double[][] plain;

  PathBounds(
      Compiled compiled, Design design, Schedule schedule, Rule rule, int spokes, Workspace tiles) {
    this.parts = compiled.parts();
    this.model = parts.model();
    this.schedule = schedule;
    this.tiles = tiles;
    this.spokes = spokes;
    this.unknowns = model.unknowns();
    this.dimension = model.dimension();
    this.dual = dualSide(model);
    this.stepper = new Stepper(model, parts.law(), tiles);
    this.guess = new Guess(model, compiled.nodes(design), schedule, rule.surfaces(), tiles);
    this.inner = new InnerMean(model, stepper, guess, true, tiles);
    this.remainder = parts.driver() == null ? null : new Remainder(model, parts.driver(), tiles);
    this.firstWeights = tiles.pushZeros(unknowns * dimension);
    this.after = tiles.push(dimension);
    this.first = tiles.pushZeros(model.quantities().rows());
    this.second = tiles.pushZeros(model.quantities().rows());
    this.stepRows = dimension + unknowns + (parts.readsGradient() ? unknowns * dimension : 0);
    this.path = tiles.push(schedule.steps() * stepRows + dimension);
    this.errors = new double[SIDES][unknowns][tiles.lanes()];
    this.goingOn = new double[SIDES][unknowns][tiles.lanes()];
    this.plain = new double[unknowns][tiles.lanes()];
    for (int i = 0; i < dimension; i++) {
      tiles.fill(tiles.row(place(0), i), 1, model.start()[i]);
    }
  }

  static int dualSide(Model model) {
    Exercise exercise = model.operator().dates().exercise();
    return exercise == null || exercise.holder() ? UPPER : LOWER;
  }

  /** The row of a sample that holds one side of a quantity. Values come first, with all sides. */
  static int row(Quantities quantities, int side, int quantity) {
    return quantities.isValue(quantity)
        ? (SIDES + 1) * quantity + side
        : (SIDES - 1) * quantities.unknowns() + 2 * quantity + side;
  }

  static int rows(Quantities quantities) {
    return (SIDES - 1) * quantities.unknowns() + 2 * quantities.rows();
  }

  /** Writes the bounds of going on at the point, and of its gradient, as [row][lane]. */
  void sample(StreamKey key, Runnable checkCancelled, double[][] out) {
    tiles.seed(key);
    walk();
    guess.evaluate(schedule.steps(), place(schedule.steps()));
    Arrays.setAll(plain, k -> tiles.read(tiles.row(guess.values, k), 1, tiles.lanes()));
    guess.requireFinite(schedule.steps(), place(schedule.steps()));
    for (double[][] side : errors) {
      Arrays.stream(side).forEach(lanes -> Arrays.fill(lanes, 0));
    }
    for (int node = schedule.steps() - 1; node >= 0; node--) {
      checkCancelled.run();
      stepBack(node);
      if (node > 0) {
        decide(node);
      }
    }
    for (int k = 0; k < unknowns; k++) {
      for (int side = 0; side < SIDES; side++) {
        System.arraycopy(
            goingOn[side][k], 0, out[row(model.quantities(), side, k)], 0, tiles.lanes());
      }
      out[row(model.quantities(), PLAIN, k)] = plain[k];
      writeGradient(k, out);
    }
  }

  private int place(int node) {
    return tiles.row(path, node * stepRows);
  }

  /** Moves the start of each lane. */
  void shift(Shifts.Signs signs, double offset) {
    signs.shift(offset, tiles.cells(), place(0));
  }

  private void walk() {
    for (int node = 0; node < schedule.steps(); node++) {
      guess.afterEvents(node, place(node), after);
      stepper.set(schedule.times()[node], schedule.duration(node));
      stepper.startAt(after, stepper.expectedJumps());
      stepper.draw();
      stepper.move(node == 0 || parts.readsGradient());
      int factors = tiles.row(place(node), dimension);
      tiles.copy(stepper.factors(), factors, unknowns);
      tiles.copy(stepper.slopes, tiles.row(factors, unknowns), stepRows - dimension - unknowns);
      tiles.copy(stepper.end, place(node + 1), dimension);
      if (node == 0) {
        tiles.copy(stepper.slopes, firstWeights, unknowns * dimension);
      }
    }
  }

  /** From e at the end of a step to c at its start. */
  private void stepBack(int node) {
    guess.afterEvents(node, place(node), after);
    stepper.set(schedule.times()[node], schedule.duration(node));
    boolean gradient = parts.readsGradient() || (node == 0 && parts.law().slopes != null);
    inner.estimate(node + 1, after, spokes, gradient, first);
    inner.estimate(node + 1, after, spokes, gradient, second);
    int factors = tiles.row(place(node), dimension);
    double[] cells = tiles.cells();
    for (int k = 0; k < unknowns; k++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        int cell = tiles.row(0, k) + lane;
        plain[k][lane] *= cells[factors + cell];
        double mean = 0.5 * (cells[first + cell] + cells[second + cell]);
        for (int side = 0; side < SIDES; side++) {
          // With an f, the remainder adds Γe itself, since only the sum of its slopes has a sign.
          double carried = remainder == null ? cells[factors + cell] * errors[side][k][lane] : 0;
          goingOn[side][k][lane] =
              (side < FIRST_HALF ? mean : cells[(side == FIRST_HALF ? first : second) + cell])
                  + carried;
        }
      }
    }
    if (remainder != null) {
      Remainder.Step step =
          new Remainder.Step(
              schedule.times()[node], schedule.duration(node), after, first, second, factors);
      remainder.add(step, errors, dual, goingOn);
    }
  }

  /** From c at a node to e before its events. */
  private void decide(int node) {
    guess.evaluate(node, place(node));
    guess.requireFinite(node, place(node));
    double[] cells = tiles.cells();
    for (int k = 0; k < unknowns; k++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        int cell = tiles.row(0, k) + lane;
        double payoff = cells[guess.payoffs + cell];
        boolean may = guess.isExercisable(node) && guess.isCandidate(k, payoff);
        double later = may && isBetter(payoff, plain[k][lane]) ? payoff : plain[k][lane];
        plain[k][lane] = cells[guess.gains + cell] + cells[guess.keep + lane] * later;
        for (int side = 0; side < SIDES; side++) {
          double c = goingOn[side][k][lane];
          boolean takes =
              may && (side == 1 - dual ? guess.exercises(k, lane) : isBetter(payoff, c));
          double worth =
              cells[guess.gains + cell] + cells[guess.keep + lane] * (takes ? payoff : c);
          errors[side][k][lane] = worth - cells[guess.values + cell];
        }
      }
    }
  }

  /**
   * ∇c = ∇C̄ + E[Z e], and the true e lies between the two sides'. So the rule's error is inside.
   */
  private void writeGradient(int k, double[][] out) {
    Quantities quantities = model.quantities();
    double[] cells = tiles.cells();
    for (int i = 0; i < dimension; i++) {
      int quantity = quantities.gradientRow(k) + i;
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        int cell = tiles.row(0, quantity) + lane;
        double mean = 0.5 * (cells[first + cell] + cells[second + cell]);
        double weight = cells[tiles.row(firstWeights, k * dimension + i) + lane];
        for (int side = LOWER; side <= UPPER; side++) {
          out[row(quantities, side, quantity)][lane] =
              mean + weight * errors[weight > 0 ? side : 1 - side][k][lane];
        }
      }
    }
  }

  private boolean isBetter(double payoff, double rival) {
    return dual == UPPER ? payoff > rival : payoff < rival;
  }
}

package mlp.internal.exercise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import mlp.Status;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.estimate.Progression;
import mlp.internal.operator.Exercise;
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/** The differences of one stencil as brackets, which a {@link Refinement} narrows like a value. */
final class BracketDifferences implements Differences {
  /** Tuned: a turn narrows a bound so many times at most, so that a wrong width shows early. */
  private static final double TURN = 3;

  /**
   * Tuned: u″ jumps at the boundary of exercise at any time, and steps smear that jump. The
   * halvings show its error only while so few first steps cross. Up to the second part, more
   * halvings may get there.
   */
  private static final double MOST_CROSSING = 0.1;

  private static final double HOPEFUL_CROSSING = 0.3;
  private static final int TURNS_TO_CLEAR = 3;

  private static final Halt AT_BOUNDARY =
      new Halt("the point is too near the boundary of exercise, across which it jumps", false);

  private final Compiled centre;
  private final TwinBounds sums;
  private final int unknowns;
  private final Requests requests;
  private final Refinement refinement;
  private final int rung;
  private final int spokes;
  private @Nullable Standing standing;
  private @Nullable Halt halt;
  private int idleTurns;

  /** In a row, the turns after which the Hessian was smeared. */
  private int smearedTurns;

  /** It starts with this fit of the ladder, and so many spokes. */
  BracketDifferences(
      Compiled centre, List<Design> ladder, RareMass rare, TwinBounds sums, int rung, int spokes) {
    this.centre = centre;
    this.sums = sums;
    this.unknowns = centre.parts().model().unknowns();
    this.requests = new Requests(centre.parts().model().spec().method(), false);
    this.refinement = new Refinement(centre, ladder, rare, 0, requests, sums);
    this.rung = rung;
    this.spokes = spokes;
  }

  @Override
  public Figure figure(int row, int sum) {
    Figure own = ofHalvings(row, sum);
    return smearedTurns > 0 && sum == Stencil.ESTIMATE
        ? own.widenedBy(Double.POSITIVE_INFINITY)
        : own;
  }

  private Figure ofHalvings(int row, int sum) {
    Shifts shifts = sums.shifts();
    if (standing == null
        || AT_BOUNDARY.equals(halt)
        || (shifts != null && !shifts.has(row / unknowns))) {
      return Figure.UNKNOWN;
    }
    int quantity = sums.quantity(unknowns, row, sum);
    Bounds finest = standing.finest().bounds(quantity);
    Bounds bounds = sum == Stencil.ESTIMATE ? standing.goingOn(quantity) : finest;
    return Double.isFinite(bounds.gap())
        ? new Figure(bounds.middle(), bounds.error(), Math.max(0, bounds.gap() / 2))
        : new Figure(finest.middle(), finest.error(), Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<Progression<?>> advance(double[] tolerances, Allowance allowance) {
    double[] goals = new double[sums.quantities(unknowns).rows()];
    Arrays.fill(goals, Double.POSITIVE_INFINITY);
    boolean trusted = standing != null && smearedTurns == 0;
    boolean met = trusted;
    for (int row = 0; row < tolerances.length && standing != null; row++) {
      Figure now = ofHalvings(row, Stencil.ESTIMATE);
      if (!Double.isNaN(now.value())) {
        met &= now.bound() <= tolerances[row];
        double reached = Double.isFinite(now.bound()) ? now.bound() : Goal.QUANTILE * now.error();
        goals[sums.quantity(unknowns, row, Stencil.ESTIMATE)] =
            Math.max(Math.min(trusted ? tolerances[row] : 0, reached * TURN), reached / TURN);
      }
    }
    if (met || halt != null) {
      return Optional.empty();
    }
    requests.allow(allowance.draws(), trusted ? allowance.work() : Double.POSITIVE_INFINITY);
    double before = requests.draws;
    Progression<Refinement.Result> turn =
        standing == null ? refinement.start(rung, spokes, goals) : refinement.resume(goals);
    return Optional.of(
        turn.then(
            result -> {
              standing = result.standing();
              if (result.status() != Status.OK) {
                halt = new Halt(String.valueOf(result.message()), result.status() == Status.FAILED);
              } else if (requests.draws == before && ++idleTurns > 1) {
                halt = new Halt("its bracket can get no narrower; loosen its tolerance", false);
              }
              watchBoundary();
              return new Progression.Done<>(true);
            }));
  }

  private void watchBoundary() {
    Exercise exercise = centre.parts().model().operator().dates().exercise();
    if (standing == null || sums.shifts() == null || exercise == null || exercise.times() != null) {
      return;
    }
    double crossing = FirstStep.chancesOfExercise(centre, standing.finest()).max().orElseThrow();
    smearedTurns = crossing > MOST_CROSSING ? smearedTurns + 1 : 0;
    if (smearedTurns > 0
        && (halt != null || crossing > HOPEFUL_CROSSING || smearedTurns > TURNS_TO_CLEAR)) {
      halt = AT_BOUNDARY;
    }
  }

  @Override
  public @Nullable Halt halt() {
    return halt;
  }

  @Override
  public double draws() {
    return requests.draws;
  }

  @Override
  public double work() {
    return requests.work;
  }
}

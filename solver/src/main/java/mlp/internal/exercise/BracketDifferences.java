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
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/** The differences of one stencil as brackets, which a {@link Refinement} narrows like a value. */
final class BracketDifferences implements Differences {
  /** Tuned: a turn narrows a bound so many times at most, so that a wrong width shows early. */
  private static final double TURN = 3;

  private final TwinBounds sums;
  private final int unknowns;
  private final Requests requests;
  private final Refinement refinement;
  private final int rung;
  private final int spokes;
  private @Nullable Standing standing;
  private @Nullable Halt halt;
  private int idleTurns;

  /** It starts with this fit of the ladder, and so many spokes. */
  BracketDifferences(
      Compiled centre, List<Design> ladder, RareMass rare, TwinBounds sums, int rung, int spokes) {
    this.sums = sums;
    this.unknowns = centre.parts().model().unknowns();
    this.requests = new Requests(centre.parts().model().spec().method(), false);
    this.refinement = new Refinement(centre, ladder, rare, 0, requests, sums);
    this.rung = rung;
    this.spokes = spokes;
  }

  @Override
  public Figure figure(int row, int sum) {
    Shifts shifts = sums.shifts();
    if (standing == null || (shifts != null && !shifts.has(row / unknowns))) {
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
    boolean met = standing != null;
    for (int row = 0; row < tolerances.length && standing != null; row++) {
      Figure now = figure(row, Stencil.ESTIMATE);
      if (!Double.isNaN(now.value())) {
        met &= now.bound() <= tolerances[row];
        double reached = Double.isFinite(now.bound()) ? now.bound() : Goal.QUANTILE * now.error();
        goals[sums.quantity(unknowns, row, Stencil.ESTIMATE)] =
            Math.max(Math.min(tolerances[row], reached * TURN), reached / TURN);
      }
    }
    if (met || halt != null) {
      return Optional.empty();
    }
    requests.allow(
        allowance.draws(), standing == null ? Double.POSITIVE_INFINITY : allowance.work());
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
              return new Progression.Done<>(true);
            }));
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

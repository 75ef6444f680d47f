package mlp.internal.exercise;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.difference.Twins;
import mlp.internal.difference.Unavailable;
import mlp.internal.model.Model;
import mlp.internal.operator.Exercise;
import mlp.internal.series.Problem;

/** A bracket that has met its goal, as the pattern for those of its derivatives. */
public final class SolvedBracket {
  /** What the side does at the point. */
  public enum Choice {
    /** It goes on, or at a boundary where u meets the payoff smoothly it may as well. */
    GOES_ON,
    EXERCISES,
    /** On a date, the payoff lies within the bracket of going on; or the unknowns differ. */
    UNDECIDED
  }

  private final Problem problem;
  private final Compiled compiled;
  private final RareMass rare;
  private final Standing standing;
  private final double work;

  SolvedBracket(Problem problem, Compiled compiled, RareMass rare, Standing standing, double work) {
    this.problem = problem;
    this.compiled = compiled;
    this.rare = rare;
    this.standing = standing;
    this.work = work;
  }

  /** In nanoseconds of one core. */
  public double work() {
    return work;
  }

  public Choice choice() {
    Model model = problem.model();
    Exercise exercise = model.operator().dates().exercise();
    if (exercise == null || !exercise.isAllowedAt(model.spec().t())) {
      return Choice.GOES_ON;
    } else if (exercise.times() == null) {
      return isDeepInside() ? Choice.EXERCISES : Choice.GOES_ON;
    }
    IntFunction<Choice> own =
        k ->
            standing.exercisesNow(k)
                ? Choice.EXERCISES
                : standing.isUndecided(k) ? Choice.UNDECIDED : Choice.GOES_ON;
    Set<Choice> all =
        IntStream.range(0, model.unknowns()).mapToObj(own).collect(Collectors.toSet());
    return all.size() == 1 ? all.iterator().next() : Choice.UNDECIDED;
  }

  /**
   * Exercise at any time has a smaller region than on the nodes, by about 0.6 deviations of a step.
   * So the point is inside if waiting one step loses, and the rule exercises after each such step.
   */
  private boolean isDeepInside() {
    return IntStream.range(0, problem.model().unknowns()).allMatch(standing::losesByWaiting)
        && FirstStep.chancesOfExercise(compiled, standing.finest()).allMatch(chance -> chance == 1);
  }

  /** Says whether the gradient has a component. */
  public boolean hasSlope(int coordinate) {
    return standing.isKnown(problem.model().quantities().gradientRow(0) + coordinate);
  }

  public Differences hessian(Shifts shifts, Stencil stencil) {
    return differences(
        compiled, new TwinBounds("Hessian of " + shifts.entries(), stencil, List.of(), shifts));
  }

  /** The nudge is a tiny offset that has a twin. It throws {@link Unavailable}. */
  public Differences along(Direction direction, double nudge, Stencil stencil) {
    DoubleFunction<Compiled> at =
        offset -> {
          Problem twin = Twins.at(problem, direction, offset);
          return new Compiled(
              twin,
              direction.name()
                  + " moved by "
                  + Double.toHexString(offset)
                  + Twins.name(problem.spec())
                  + ": ");
        };
    List<Compiled> twins =
        IntStream.range(1, stencil.nodes())
            .mapToObj(node -> at.apply(stencil.offset(node)))
            .toList();
    // A parameter that is 0 may hide the need for steps.
    Compiled centre =
        compiled.parts().stepped() == twins.get(0).parts().stepped() ? compiled : at.apply(nudge);
    if (twins.stream().anyMatch(twin -> twin.parts().stepped() != centre.parts().stepped())) {
      throw new Unavailable(Twins.OTHER_KIND);
    }
    return differences(centre, new TwinBounds(direction.name(), stencil, twins, null));
  }

  /** A twin may lack a symmetry that the case has, and then needs more features. */
  private Differences differences(Compiled centre, TwinBounds sums) {
    int d = problem.model().dimension();
    List<Features> all =
        Stream.concat(Stream.of(centre), sums.twins().stream())
            .map(each -> each.parts().features())
            .toList();
    Features richest = Collections.max(all, Comparator.comparingInt(each -> each.many().size()));
    boolean splines = all.stream().allMatch(each -> each.few().size() == richest.few().size());
    List<Design> ladder =
        Design.ladder(richest, d).stream().filter(each -> splines || each.network()).toList();
    PathTask.Plan plan = standing.finest().plan;
    int rung =
        IntStream.range(0, ladder.size())
            .filter(
                i ->
                    ladder.get(i).network() == plan.design().network()
                        && ladder.get(i).size() == plan.design().size())
            .findFirst()
            .orElse(0);
    return new BracketDifferences(
        centre,
        ladder,
        rare,
        sums,
        rung,
        InnerMean.wholeFrames(centre.parts().law(), plan.spokes()));
  }
}

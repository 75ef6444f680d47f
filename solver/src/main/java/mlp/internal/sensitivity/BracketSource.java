package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Unavailable;
import mlp.internal.difference.Wanted;
import mlp.internal.difference.WidthSearch;
import mlp.internal.difference.Widths;
import mlp.internal.estimate.Progression;
import mlp.internal.exercise.SolvedBracket;
import mlp.internal.model.Model;
import mlp.internal.operator.Exercise;
import mlp.internal.series.Problem;

/** Derivatives of a value that a fitted rule and two bounds gave. Their stencils are all wide. */
final class BracketSource implements Source {
  private final Problem stated;
  private final SolvedBracket value;
  private final SolvedBracket.Choice choice;
  private final FormulaSource payoff;
  private final WidthSearch search;
  private final List<Differences> opened = new ArrayList<>();

  BracketSource(Problem stated, SolvedBracket value) {
    this.stated = stated;
    this.value = value;
    this.choice = value.choice();
    this.payoff = new FormulaSource(stated, model -> exercise(model).payoffs());
    this.search = new WidthSearch(stated, false);
  }

  private static Exercise exercise(Model model) {
    return Objects.requireNonNull(model.operator().dates().exercise());
  }

  private boolean exercises() {
    if (choice == SolvedBracket.Choice.UNDECIDED) {
      throw new Unavailable("the point is too near the boundary of exercise, where u has a kink");
    }
    return choice == SolvedBracket.Choice.EXERCISES;
  }

  @Override
  public Progression<Boolean> expect(List<Direction> directions) {
    return search.run(choice == SolvedBracket.Choice.GOES_ON ? directions : List.of());
  }

  @Override
  public Progression<Derivative> along(Direction direction) {
    if (exercises()) {
      if (direction instanceof Direction.Time && exercise(stated.model()).times() != null) {
        throw new Unavailable("the right is exercised at at.t and then lapses, so u jumps there");
      }
      return payoff.along(direction);
    }
    Widths widths = search.of(direction);
    Derivative.Search own =
        new Derivative.Search(
            widths, false, stencil -> kept(value.along(direction, widths.nudge(), stencil)));
    return new Progression.Done<>(
        Derivative.sampled(
            direction.group(), List.of(direction.name()), stated.model().unknowns(), own));
  }

  @Override
  public Derivative hessian(Wanted wanted) {
    if (exercises()) {
      return payoff.hessian(wanted);
    }
    Shifts shifts = new Shifts(stated.model(), wanted.pairs(), value::hasSlope);
    if (IntStream.range(0, shifts.entries()).noneMatch(shifts::has)) {
      throw new Unavailable(Derivative.NO_ROOM);
    }
    Derivative.Search own =
        new Derivative.Search(
            search.of(shifts), false, stencil -> kept(value.hessian(shifts, stencil)));
    return Derivative.sampled(HESSIAN, wanted.namesOfPairs(), stated.model().unknowns(), own);
  }

  private Differences kept(Differences sums) {
    opened.add(sums);
    return sums;
  }

  @Override
  public double draws() {
    return opened.stream().mapToDouble(Differences::draws).reduce(0, Double::sum);
  }

  @Override
  public double workOfValue() {
    return value.work();
  }
}

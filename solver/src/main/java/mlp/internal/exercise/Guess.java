package mlp.internal.exercise;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import mlp.internal.exercise.fit.Surface;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Exercise;
import mlp.internal.operator.Operator;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * The guess V of u just before each node, on one thread's tiles. With Ĉ the fitted value of going
 * on, V = gain + keep · best(payoff, Ĉ), both at the x that the events leave. At T it is g itself.
 */
final class Guess {
  private record Routines(Routine parts, @Nullable Routine move, boolean jumps) {}

  /** Where {@link #evaluate} leaves V, and Ĉ, with a row for each unknown. */
  final int values;

  final int goingOn;

  /** Where it and {@link #read} leave the other parts. The features end with a row of ones. */
  final int gains;

  final int keep;
  final int payoffs;
  final int features;

  private final Model model;
  private final Workspace tiles;
  private final Schedule schedule;
  private final NodePrograms programs;
  private final Routines[] routines;
  private final boolean[] exercisable;
  private final int time;

  /** Indexed [node][unknown]. A fit fills it from the end. */
  private final Surface[][] surfaces;

  Guess(
      Model model,
      NodePrograms programs,
      Schedule schedule,
      Surface[][] surfaces,
      Workspace tiles) {
    this.model = model;
    this.tiles = tiles;
    this.schedule = schedule;
    this.programs = programs;
    this.surfaces = surfaces;
    Function<NodePrograms.Kind, Routines> bind =
        kind ->
            new Routines(
                kind.parts().bind(tiles),
                kind.move() == null ? null : kind.move().bind(tiles),
                kind.jumps());
    Map<List<Integer>, Routines> bound = new HashMap<>();
    programs.kinds.forEach((events, kind) -> bound.put(events, bind.apply(kind)));
    Dates dates = model.operator().dates();
    this.routines = new Routines[schedule.times().length];
    this.exercisable = new boolean[routines.length];
    for (int node = 0; node < schedule.steps(); node++) {
      double t = schedule.times()[node];
      routines[node] =
          Objects.requireNonNull(bound.get(dates.calendar().getOrDefault(t, List.of())));
      exercisable[node] = dates.exercise() != null && dates.exercise().isAllowedAt(t);
    }
    routines[schedule.steps()] = bind.apply(programs.horizon);
    int unknowns = model.unknowns();
    this.time = tiles.push(1);
    this.values = tiles.pushZeros(unknowns);
    this.goingOn = tiles.pushZeros(unknowns);
    this.gains = tiles.pushZeros(2 * unknowns + 1 + programs.features);
    this.keep = tiles.row(gains, unknowns);
    this.payoffs = tiles.row(keep, 1);
    this.features = tiles.row(payoffs, unknowns);
    tiles.constant(1);
  }

  boolean isExercisable(int node) {
    return exercisable[node];
  }

  /** Says whether a payoff could be better than going on. */
  boolean isCandidate(int unknown, double payoff) {
    return payoff > 0 || !programs.neverNegative[unknown];
  }

  /** Says whether the rule takes the payoff in a lane that was last evaluated, on a date. */
  boolean exercises(int unknown, int lane) {
    Exercise exercise = model.operator().dates().exercise();
    double payoff = tiles.get(payoffs, unknown, lane);
    double rival = tiles.get(goingOn, unknown, lane);
    return exercise != null
        && isCandidate(unknown, payoff)
        && (exercise.holder() ? payoff > rival : payoff < rival);
  }

  boolean mayJump(int node) {
    return routines[node].jumps();
  }

  /** Writes the x that the events of a node leave to another tile. */
  void afterEvents(int node, int x, int out) {
    Routine move = routines[node].move();
    if (move == null) {
      tiles.copy(x, out, model.dimension());
    } else {
      tiles.fill(time, 1, schedule.times()[node]);
      move.run(x, time, out);
    }
  }

  void read(int node, int x) {
    tiles.fill(time, 1, schedule.times()[node]);
    routines[node].parts().run(x, time, node == schedule.steps() ? values : gains);
  }

  void evaluate(int node, int x) {
    read(node, x);
    if (node == schedule.steps()) {
      return;
    }
    int unknowns = model.unknowns();
    for (int k = 0; k < unknowns; k++) {
      surfaces[node][k].evaluate(tiles, features, tiles.row(goingOn, k));
    }
    Exercise exercise = model.operator().dates().exercise();
    int best = goingOn;
    if (exercise != null && exercisable[node]) {
      tiles.map(exercise.holder() ? Op.MAX : Op.MIN, values, goingOn, payoffs, unknowns);
      best = values;
    }
    tiles.map(Op.MULTIPLY_ADD, values, best, ~keep, gains, unknowns);
  }

  /** Throws {@link NumericalFailure} if the V that was last evaluated, at this x, is not finite. */
  void requireFinite(int node, int x) {
    int unknowns = model.unknowns();
    if (tiles.isFinite(values, unknowns)) {
      return;
    }
    int cell = 0;
    while (Double.isFinite(tiles.cells()[values + cell])) {
      cell++;
    }
    double t = schedule.times()[node];
    double[] place = tiles.readLane(x, cell % tiles.lanes(), new double[model.dimension()]);
    String at = " at t = " + Figures.of(t) + ", x = " + Figures.vector(place);
    Operator operator = model.operator();
    SpecException flaw = operator.dates().flawAt(t, place, operator.boundary());
    String reason;
    if (!Arrays.stream(place).allMatch(Double::isFinite)) {
      reason =
          "a path has left the finite numbers"
              + at
              + "; keep process.drift and process.sigma in their domains, as in sqrt(max(x, 0))";
    } else if (flaw != null) {
      throw new NumericalFailure(flaw);
    } else if (node == schedule.steps()) {
      reason =
          model.functions().describe("g", cell / tiles.lanes())
              + ", or the payoff beside it, is not finite"
              + at;
    } else if (!Double.isFinite(tiles.cells()[payoffs + cell])) {
      reason =
          Key.PAYOFF.path()
              + " is "
              + tiles.cells()[payoffs + cell]
              + at
              + "; it must be finite wherever a path can go";
    } else {
      reason =
          "the value of going on is not finite"
              + at
              + "; f may have left its domain, or the solution may blow up";
    }
    throw new NumericalFailure(NumericalFailure.Kind.UNDEFINED, reason);
  }
}

package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Unavailable;
import mlp.internal.difference.Wanted;
import mlp.internal.estimate.Average;
import mlp.internal.estimate.Host;
import mlp.internal.estimate.Progression;
import mlp.internal.exercise.Bracketing;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.MethodSpec;

/**
 * Finds the sensitivities of a case once its value is known, which they leave as it is. All its
 * {@link Derivative}s advance together, since a relative tolerance refers to the largest of a
 * group.
 */
public final class SensitivityRun {
  /** Changes with anything that changes a sample or a decision. */
  public static final int VERSION = 1;

  /** Tuned: without a goal they take up to so many times the value's work, or so many ns. */
  private static final double WORK_OVER_VALUE = 3;

  private static final double LEAST_WORK = 5e8;

  /** Tuned: and they stop at this relative bound, as the value does. */
  private static final double GOOD_ENOUGH = MethodSpec.DEFAULT_TOLERANCE;

  /** Tuned: from so many ns on, a derivative has the race run again, as for at most so many. */
  private static final double WORTH_A_RIVAL = 3e9;

  private static final double MOST_FORECAST = 1e11;

  private static final Average.Stamp UNSTAMPED = new Average.Stamp(0, "", null, List.of());

  private final CaseSpec spec;
  private final Wanted wanted;
  private final int unknowns;
  private final Source source;
  private final long drawsOfValue;
  private final List<Derivative> derivatives = new ArrayList<>();
  private final Map<String, Boolean> unread = new LinkedHashMap<>();

  private boolean raced;

  /** For each unknown a tolerance, and the work that each member of a group may take. */
  private record Aim(double[] tolerances, double work) {}

  private SensitivityRun(CaseSpec spec, Source source, long drawsOfValue) {
    this.spec = spec;
    this.wanted = Wanted.of(spec);
    this.unknowns = spec.equation().unknowns().size();
    this.source = source;
    this.drawsOfValue = drawsOfValue;
  }

  /** After a value from the recursion, or at a known point. */
  public static Progression<Function<Average.Stamp, List<Answer>>> after(
      Problem problem, Average value) {
    Host host = value.host();
    return after(
        problem,
        value::answers,
        () ->
            host == null
                ? FormulaSource.atKnownPoint(problem)
                : new SampledSource(
                    problem,
                    host,
                    value.draws(),
                    value.answers(UNSTAMPED).stream()
                        .mapToDouble(Answer::errorBound)
                        .max()
                        .orElseThrow()));
  }

  /** After a value from a bracket. */
  public static Progression<Function<Average.Stamp, List<Answer>>> after(
      Problem problem, Function<Average.Stamp, List<Answer>> value, Bracketing run) {
    return after(
        problem, value, () -> new BracketSource(problem, Objects.requireNonNull(run.solved())));
  }

  private static Progression<Function<Average.Stamp, List<Answer>>> after(
      Problem problem, Function<Average.Stamp, List<Answer>> value, Supplier<Source> source) {
    CaseSpec spec = problem.spec();
    if (!spec.method().asksForSensitivities()) {
      return new Progression.Done<>(value);
    }
    Answer first = value.apply(UNSTAMPED).get(0);
    if (first.status() != Status.OK) {
      return new Progression.Done<>(value.andThen(answers -> Findings.none(spec, answers)));
    }
    SensitivityRun run = new SensitivityRun(spec, source.get(), first.draws());
    return run.prepare().then(findings -> new Progression.Done<>(value.andThen(findings::addTo)));
  }

  /** One after another, since a direction may need a run that others can use too. */
  private Progression<Findings> prepare() {
    int count = wanted.directions().size() + (wanted.pairs().isEmpty() ? 0 : 1);
    return source
        .expect(wanted.directions().stream().filter(each -> !isUnread(each)).toList())
        .then(ready -> Progression.inTurn(count, index -> open(source, index)))
        .then(
            opened -> {
              derivatives.addAll(opened);
              return round();
            });
  }

  private boolean isUnread(Direction direction) {
    return direction instanceof Direction.Parameter parameter
        && unread.computeIfAbsent(parameter.group(), same -> parameter.isUnread(spec));
  }

  /** The Hessian follows the directions. */
  private Progression<Derivative> open(Source from, int index) {
    Direction direction =
        index < wanted.directions().size() ? wanted.directions().get(index) : null;
    String group = direction == null ? Source.HESSIAN : direction.group();
    List<String> names = direction == null ? wanted.namesOfPairs() : List.of(direction.name());
    try {
      if (direction == null) {
        return new Progression.Done<>(from.hessian(wanted));
      }
      return isUnread(direction)
          ? new Progression.Done<>(
              Derivative.exact(
                  group, names, Collections.nCopies(unknowns, new Figure(0, 0, 0)), ""))
          : from.along(direction);
    } catch (Unavailable none) {
      return new Progression.Done<>(Derivative.absent(group, names, unknowns, none));
    }
  }

  private Progression<Findings> round() {
    derivatives.forEach(Derivative::update);
    Map<String, Group> groups = new LinkedHashMap<>();
    derivatives.forEach(
        each ->
            groups
                .computeIfAbsent(each.group, name -> new Group(new ArrayList<>()))
                .members()
                .add(each));
    Map<String, Aim> aims = new HashMap<>();
    groups.forEach((name, group) -> aims.put(name, aim(group)));
    Function<Derivative, Aim> aimOf = each -> Objects.requireNonNull(aims.get(each.group));
    if (wanted.hasGoal() && !raced) {
      double[] forecasts =
          derivatives.stream()
              .mapToDouble(
                  each ->
                      Double.isFinite(aimOf.apply(each).work)
                          ? 0
                          : each.forecast(aimOf.apply(each).tolerances))
              .toArray();
      if (Arrays.stream(forecasts).anyMatch(work -> work > WORTH_A_RIVAL)) {
        raced = true;
        return race(forecasts, aimOf).then(done -> round());
      }
    }
    return advance(derivatives, aimOf)
        .then(
            moved -> {
              List<String> zeros =
                  unread.entrySet().stream()
                      .filter(Map.Entry::getValue)
                      .map(Map.Entry::getKey)
                      .toList();
              return moved
                  ? round()
                  : new Progression.Done<>(
                      new Findings(
                          wanted, List.copyOf(groups.values()), zeros, (long) source.draws()));
            });
  }

  /** Says whether any has asked for more. They take turns, so each knows what draws are left. */
  private Progression<Boolean> advance(List<Derivative> some, Function<Derivative, Aim> aimOf) {
    IntFunction<Progression<Boolean>> turn =
        index -> {
          Aim aim = aimOf.apply(some.get(index));
          double draws = spec.method().maxDraws() - drawsOfValue - source.draws();
          return some.get(index)
              .advance(aim.tolerances, new Differences.Allowance(draws, aim.work))
              .map(step -> step.then(any -> new Progression.Done<>(true)))
              .orElse(new Progression.Done<>(false));
        };
    return Progression.inTurn(some.size(), turn)
        .then(
            moved ->
                Progression.all(source.placeOrders())
                    .then(done -> new Progression.Done<>(moved.contains(true))));
  }

  /** Dear derivatives get a pilot on a rival host, and move there if it foresees far less work. */
  private Progression<Boolean> race(double[] forecasts, Function<Derivative, Aim> aimOf) {
    int[] dear =
        IntStream.range(0, forecasts.length)
            .filter(index -> forecasts[index] > WORTH_A_RIVAL / forecasts.length)
            .toArray();
    return source
        .rival(Math.min(MOST_FORECAST, Arrays.stream(forecasts).max().orElseThrow()))
        .then(
            rival ->
                Progression.inTurn(
                    rival.isEmpty() ? 0 : dear.length, i -> open(rival.orElseThrow(), dear[i])))
        .then(
            rivals ->
                advance(rivals, aimOf)
                    .then(
                        moved -> {
                          for (int i = 0; i < rivals.size(); i++) {
                            Derivative other = rivals.get(i);
                            other.update();
                            if (other.isGoing()
                                && !other.isPending()
                                && other.forecast(aimOf.apply(other).tolerances)
                                    < forecasts[dear[i]] / 2) {
                              derivatives.set(dear[i], other);
                            }
                          }
                          return new Progression.Done<>(true);
                        }));
  }

  private Aim aim(Group group) {
    boolean hopeless =
        wanted.absolute() == 0 && IntStream.range(0, unknowns).anyMatch(group::isNearZero);
    double share =
        Math.max(LEAST_WORK, WORK_OVER_VALUE * source.workOfValue()) / derivatives.size();
    return new Aim(
        IntStream.range(0, unknowns).mapToDouble(k -> tolerance(group, k)).toArray(),
        !wanted.hasGoal()
            ? share
            : hopeless ? SampledDifferences.FUTILE_WORK : Double.POSITIVE_INFINITY);
  }

  /** Without a goal, each round halves the widest bound. */
  private double tolerance(Group group, int unknown) {
    double size = group.largest(unknown, each -> Math.max(Math.abs(each.value()), each.error()));
    double tolerance =
        wanted.hasGoal()
            ? Math.max(wanted.absolute(), wanted.relative() * size)
            : Math.max(GOOD_ENOUGH * size, group.largest(unknown, Figure::bound) / 2);
    return Math.min(
        Double.MAX_VALUE, tolerance > 0 ? tolerance : group.largest(unknown, Figure::bound) / 2);
  }
}

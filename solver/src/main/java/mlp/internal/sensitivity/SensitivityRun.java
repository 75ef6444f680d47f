package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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

  private static final Average.Stamp UNSTAMPED = new Average.Stamp(0, "", null, List.of());

  private final CaseSpec spec;
  private final Wanted wanted;
  private final int unknowns;
  private final Source source;
  private final long drawsOfValue;
  private final List<Derivative> derivatives = new ArrayList<>();
  private final Map<String, Boolean> unread = new LinkedHashMap<>();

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
                : new SampledSource(problem, host, value.draws()));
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
    return run.source
        .expect(run.wanted.directions().stream().filter(each -> !run.isUnread(each)).toList())
        .then(ready -> run.prepare())
        .then(findings -> new Progression.Done<>(value.andThen(findings::addTo)));
  }

  /** One after another, since a direction may need a run that others can use too. */
  private Progression<Findings> prepare() {
    while (derivatives.size() < wanted.directions().size()) {
      Progression<Derivative> next = along(wanted.directions().get(derivatives.size()));
      if (!(next instanceof Progression.Done<Derivative> done)) {
        return next.then(
            derivative -> {
              derivatives.add(derivative);
              return prepare();
            });
      }
      derivatives.add(done.result());
    }
    if (!wanted.pairs().isEmpty()) {
      try {
        derivatives.add(source.hessian(wanted));
      } catch (Unavailable none) {
        derivatives.add(Derivative.absent(Source.HESSIAN, wanted.namesOfPairs(), unknowns, none));
      }
    }
    return round();
  }

  private boolean isUnread(Direction direction) {
    return direction instanceof Direction.Parameter parameter
        && unread.computeIfAbsent(parameter.group(), same -> parameter.isUnread(spec));
  }

  private Progression<Derivative> along(Direction direction) {
    List<String> name = List.of(direction.name());
    if (isUnread(direction)) {
      return new Progression.Done<>(
          Derivative.exact(
              direction.group(), name, Collections.nCopies(unknowns, new Figure(0, 0, 0)), ""));
    }
    try {
      return source.along(direction);
    } catch (Unavailable none) {
      return new Progression.Done<>(Derivative.absent(direction.group(), name, unknowns, none));
    }
  }

  private Progression<Findings> round() {
    derivatives.forEach(Derivative::update);
    List<Group> groups =
        derivatives.stream()
            .collect(
                Collectors.groupingBy(each -> each.group, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(Group::new)
            .toList();
    double draws = (spec.method().maxDraws() - drawsOfValue - source.draws()) / derivatives.size();
    double freeWork =
        Math.max(LEAST_WORK, WORK_OVER_VALUE * source.workOfValue()) / derivatives.size();
    List<Progression<Boolean>> steps = new ArrayList<>();
    for (Group group : groups) {
      double[] tolerances =
          IntStream.range(0, unknowns).mapToDouble(k -> tolerance(group, k)).toArray();
      boolean hopeless =
          wanted.absolute() == 0 && IntStream.range(0, unknowns).anyMatch(group::isNearZero);
      double work =
          !wanted.hasGoal()
              ? freeWork
              : hopeless ? SampledDifferences.FUTILE_WORK : Double.POSITIVE_INFINITY;
      for (Derivative member : group.members()) {
        member
            .advance(tolerances, new Differences.Allowance(draws, work))
            .ifPresent(step -> steps.add(step.then(any -> new Progression.Done<>(true))));
      }
    }
    if (steps.isEmpty()) {
      List<String> zeros =
          unread.keySet().stream().filter(name -> Boolean.TRUE.equals(unread.get(name))).toList();
      return new Progression.Done<>(new Findings(wanted, groups, zeros, (long) source.draws()));
    }
    steps.addAll(source.placeOrders());
    return Progression.all(steps).then(done -> round());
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

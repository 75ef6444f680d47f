package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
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

  /** Tuned: from so many ns on, a derivative has the race run again, as for at most so many. */
  private static final double WORTH_A_RIVAL = 3e9;

  private static final double MOST_FORECAST = 1e11;

  /** Tuned: forecasts from less work than this run far too high. */
  private static final double WORK_BEFORE_RIVAL = 1e8;

  /** Tuned: a pilot's forecast is rough, so a rival must be so many times as cheap. */
  private static final double RIVALS_LEAD = 3;

  private static final Average.Stamp UNSTAMPED = new Average.Stamp(0, "", null, List.of());

  private final CaseSpec spec;
  private final Wanted wanted;
  private final int unknowns;
  private final Source source;
  private final long drawsOfValue;
  private final List<Derivative> derivatives = new ArrayList<>();
  private final Map<String, Boolean> unread = new LinkedHashMap<>();

  private final BitSet raced = new BitSet();

  /** By their index, those whose rivals have taken their place. */
  private final Map<Integer, Derivative> displaced = new TreeMap<>();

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
    double share =
        Math.max(LEAST_WORK, WORK_OVER_VALUE * source.workOfValue()) / derivatives.size();
    groups.forEach((name, group) -> aims.put(name, Aim.of(wanted, group, unknowns, share)));
    Function<Derivative, Aim> aimOf = each -> Objects.requireNonNull(aims.get(each.group));
    double[] forecasts =
        IntStream.range(0, derivatives.size())
            .mapToDouble(
                index ->
                    raced.get(index) || derivatives.get(index).work() < WORK_BEFORE_RIVAL
                        ? 0
                        : aimOf.apply(derivatives.get(index)).forecast(derivatives.get(index)))
            .toArray();
    if (Arrays.stream(forecasts).anyMatch(work -> work > WORTH_A_RIVAL)) {
      return race(forecasts, aimOf).then(done -> round());
    } else if (displaced
        .entrySet()
        .removeIf(each -> returns(each.getKey(), each.getValue(), aimOf))) {
      return round();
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
              .advance(aim.tolerances(), new Differences.Allowance(draws, aim.work()))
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
            .filter(index -> forecasts[index] > WORTH_A_RIVAL)
            .toArray();
    Arrays.stream(dear).forEach(raced::set);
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
                                && other.forecast(aimOf.apply(other).tolerances())
                                    < forecasts[dear[i]] / RIVALS_LEAD) {
                              displaced.put(dear[i], derivatives.set(dear[i], other));
                            }
                          }
                          return new Progression.Done<>(true);
                        }));
  }

  /** Puts a derivative back in its place, if its rival has stopped or now foresees more work. */
  private boolean returns(int index, Derivative first, Function<Derivative, Aim> aimOf) {
    Derivative rival = derivatives.get(index);
    double[] tolerances = aimOf.apply(rival).tolerances();
    boolean returns = !rival.isGoing() || rival.forecast(tolerances) > first.forecast(tolerances);
    derivatives.set(index, returns ? first : rival);
    return returns;
  }
}

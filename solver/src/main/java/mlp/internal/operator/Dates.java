package mlp.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Op;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * What happens on given dates: the events, and the right to exercise.
 *
 * @param calendar for each date after the point and up to T, its events in order, by their index
 */
public record Dates(
    List<Event> events,
    NavigableMap<Double, List<Integer>> calendar,
    @Nullable Exercise exercise,
    double horizon,
    int unknowns) {
  /** What the events of a date do: u(t−, x) = gain + keep · u(t+, new x), for each unknown. */
  public record Outcome(Node x, List<Node> gains, Node keep) {}

  /** Each scope must be fresh, and know the constants alone. */
  static Dates read(CaseSpec job, Supplier<Scope> scopes) {
    ProcessSpec process = job.process();
    EquationSpec equation = job.equation();
    refuseUnsupported(job);
    DateReader reader = new DateReader(scopes, job.t(), equation.horizon());
    List<Event> events = new ArrayList<>();
    NavigableMap<Double, List<Integer>> calendar = new TreeMap<>();
    for (KeyValues keys : process.events()) {
      String name = ProcessSpec.nameOfEvent(events.size());
      Event event = Event.read(name, keys, scopes.get(), equation);
      NavigableSet<Double> times =
          reader.read(name + ".times", keys.required(Key.EVENT_TIMES, Input.class));
      for (double date : times.tailSet(job.t(), false)) {
        calendar.computeIfAbsent(date, first -> new ArrayList<>()).add(events.size());
      }
      events.add(event);
    }
    Exercise exercise = null;
    if (process.has(Key.PAYOFF)) {
      Scope scope = scopes.get();
      List<Node> variables = bindPlace(scope, equation.dimension());
      Key times = Key.EXERCISE_TIMES;
      exercise =
          new Exercise(
              forEachUnknown(
                  Key.PAYOFF.path(),
                  process.values().formulas(Key.PAYOFF),
                  scope,
                  variables,
                  equation),
              process.has(times) ? reader.read(times.path(), process.input(times)) : null,
              process.values().get(Key.SIDE) == ProcessSpec.Side.HOLDER);
    }
    return new Dates(
        List.copyOf(events), calendar, exercise, equation.horizon(), equation.unknowns().size());
  }

  private static void refuseUnsupported(CaseSpec job) {
    ProcessSpec process = job.process();
    boolean exercise = process.has(Key.PAYOFF);
    if (!exercise && process.events().isEmpty()) {
      return;
    }
    Limits.check("events", "the number of events", process.events().size(), Limits.EVENTS);
    String section = exercise ? "[exercise]" : "[[events]]";
    if (job.equation().forward()) {
      throw Key.DIRECTION.error(
          section + " is not supported in forward time; write the equation backward from T");
    } else if (job.method().isClassic()) {
      throw Key.SCHEME.error(
          "the classic scheme is the paper's, and has no " + section + "; use the coupled scheme");
    } else if (job.equation().code() != null) {
      throw Key.CLASS.error(
          section + " is not supported with Java code; state f and g as formulas");

    } else if (exercise && process.has(Key.SECOND_POINT)) {
      throw Key.SECOND_POINT.error("[exercise] is not supported with a second point");
    } else if (exercise && process.has(Key.STEPS)) {
      throw Key.STEPS.error(
          "[exercise] chooses its own steps, so that its bracket holds their error; remove this");
    }
  }

  /** Lets a scope's formulas read t and x, which it returns. */
  static List<Node> bindPlace(Scope scope, int dimension) {
    List<Node> variables =
        List.of(scope.graph().variable(Node.SCALAR), scope.graph().variable(dimension));
    scope
        .bind("t", () -> variables.get(Sde.T))
        .bind("x", () -> variables.get(Sde.X))
        .searchTablesBy("t");
    return variables;
  }

  static List<Expression> forEachUnknown(
      String key, List<String> formulas, Scope scope, List<Node> variables, EquationSpec equation) {
    int unknowns = equation.unknowns().size();
    if (formulas.size() != unknowns) {
      throw new SpecException(
          key, "needs one formula for each unknown, " + unknowns + ", not " + formulas.size());
    }
    return IntStream.range(0, unknowns)
        .mapToObj(
            k -> scope.number(unknowns == 1 ? key : key + "[" + (k + 1) + "]", formulas.get(k)))
        .map(formula -> new Expression(formula, variables))
        .toList();
  }

  /** The dates that a path meets. Those at T are part of g. */
  public NavigableMap<Double, List<Integer>> beforeHorizon() {
    return calendar.headMap(horizon, false);
  }

  /** The events of those dates. */
  public List<Event> onPaths() {
    return beforeHorizon().values().stream()
        .flatMap(List::stream)
        .distinct()
        .map(events::get)
        .toList();
  }

  /**
   * The payments, stops and payoffs before T, each on its last such date, for a search to follow.
   */
  public List<Node> valuesOnLastDates(Graph graph, Node x) {
    Map<Integer, Double> last = new TreeMap<>();
    beforeHorizon().forEach((date, indices) -> indices.forEach(index -> last.put(index, date)));
    List<Node> values = new ArrayList<>();
    last.forEach(
        (index, date) ->
            Stream.concat(events.get(index).pay().stream(), Stream.of(events.get(index).stop()))
                .forEach(formula -> values.add(formula.at(graph, graph.constant(date), x))));
    if (exercise != null
        && exercise.times() != null
        && !exercise.times().isEmpty()
        && !exercise.isAllowedAt(horizon)) {
      Node date = graph.constant(exercise.times().last());
      exercise.payoffs().forEach(payoff -> values.add(payoff.at(graph, date, x)));
    }
    return values;
  }

  List<String> warnings() {
    Set<Integer> coming =
        calendar.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    Stream<String> past =
        IntStream.range(0, events.size())
            .filter(index -> !coming.contains(index))
            .mapToObj(index -> events.get(index).name());
    boolean lapsed = exercise != null && exercise.times() != null && exercise.times().isEmpty();
    return Stream.concat(past, lapsed ? Stream.of("exercise") : Stream.empty())
        .map(name -> "all of " + name + ".times are past at at.t, so it has no effect")
        .toList();
  }

  public boolean areAbsent() {
    return calendar.isEmpty() && exercise == null;
  }

  /** Says whether an event on the paths pays or ends one, given if there are absorbing walls. */
  public boolean weighPaths(boolean absorbing) {
    return onPaths().stream()
        .anyMatch(
            event ->
                absorbing
                    || !event.stop().result().is(0)
                    || !event.pay().stream().allMatch(pay -> pay.result().is(0)));
  }

  /** Says whether an x above 0 surely stays so. */
  public boolean keepPositive(int dimension) {
    Graph graph = new Graph();
    Node x = graph.variable(dimension);
    return events.stream()
        .map(Event::move)
        .filter(Objects::nonNull)
        .map(move -> move.at(graph, graph.variable(Node.SCALAR), x))
        .allMatch(
            moved ->
                new Analysis(graph, List.of(moved), List.of(x), Interval.POSITIVE)
                    .interval(moved)
                    .positive());
  }

  public boolean moveX() {
    return events.stream().anyMatch(event -> event.move() != null);
  }

  /** Says whether there is a choice to make before T. */
  public boolean allowEarlyExercise() {
    return exercise != null
        && (exercise.times() == null || exercise.times().lower(horizon) != null);
  }

  /** Says whether u may jump in time, or be held to a payoff, before T. */
  public boolean interruptPaths() {
    return allowEarlyExercise() || !beforeHorizon().isEmpty();
  }

  /** A new x beyond a wall fares as a jump there does. */
  Outcome apply(Graph graph, List<Integer> which, Node t, Node x, @Nullable Boundary walls) {
    Node zero = graph.constant(0);
    Node[] gains = new Node[unknowns];
    Arrays.fill(gains, zero);
    Node keep = graph.constant(1);
    Node place = x;
    for (Event event : which.stream().map(events::get).toList()) {
      for (int k = 0; k < gains.length; k++) {
        gains[k] = graph.add(gains[k], graph.times(keep, event.pay().get(k).at(graph, t, place)));
      }
      keep = graph.multiply(keep, event.keep(graph, t, place));
      if (event.move() == null) {
        continue;
      }
      Node moved = graph.spread(event.move().at(graph, t, place), x.length());
      moved =
          walls == null || walls.reflecting() == null
              ? moved
              : walls.reflecting().fold(graph, moved);
      if (walls != null && walls.absorbing() != null) {
        Node inside = walls.absorbing().contains(graph, moved);
        for (int k = 0; k < walls.values().size(); k++) {
          Node value =
              graph.map(Op.SELECT, inside, zero, walls.values().get(k).at(graph, t, moved));
          gains[k] = graph.add(gains[k], graph.multiply(keep, value));
        }
        keep = graph.multiply(keep, inside);
        moved = graph.map(Op.SELECT, inside, moved, place);
      }
      place = moved;
    }
    return new Outcome(place, List.of(gains), keep);
  }

  /** What is wrong with the events of a date on a path that arrives at x, or null. */
  public @Nullable SpecException flawAt(double t, double[] x, @Nullable Boundary walls) {
    double[] place = x;
    for (int index : calendar.getOrDefault(t, List.of())) {
      SpecException flaw = events.get(index).flawAt(t, place);
      if (flaw != null) {
        return flaw;
      }
      Graph graph = new Graph();
      Node next =
          graph.rounded(
              apply(graph, List.of(index), graph.constant(t), graph.vector(place), walls).x());
      place = IntStream.range(0, x.length).mapToDouble(next::value).toArray();
    }
    return null;
  }

  /** Says whether the formulas alone show that no stop leaves 0 to 1. */
  public boolean haveSafeStops() {
    return events.stream().allMatch(Event::isSurelyAChance);
  }

  /** With other payments and payoffs, given the present ones. */
  Dates withValues(int dimension, Operator.Values change) {
    UnaryOperator<List<Expression>> changed = present -> change.applyTo(present, dimension);
    return new Dates(
        events.stream()
            .map(
                each -> new Event(each.name(), changed.apply(each.pay()), each.stop(), each.move()))
            .toList(),
        calendar,
        exercise == null
            ? null
            : new Exercise(changed.apply(exercise.payoffs()), exercise.times(), exercise.holder()),
        horizon,
        unknowns);
  }
}

package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Direction;
import mlp.internal.difference.ExactSlopes;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Smoothness;
import mlp.internal.difference.Stencil;
import mlp.internal.difference.Twins;
import mlp.internal.difference.Unavailable;
import mlp.internal.difference.Wanted;
import mlp.internal.difference.WidthSearch;
import mlp.internal.difference.Widths;
import mlp.internal.estimate.Estimation;
import mlp.internal.estimate.Host;
import mlp.internal.estimate.Progression;
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.operator.PartialWeight;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * Derivatives on the pattern of the run that gave the value. Where the twins along a direction do
 * not fit that, another run on a nearby case, or without some transform, gives the pattern.
 */
final class SampledSource implements Source {
  /** Tuned: the chance of a rare event changes so many times as fast as ordinary samples do. */
  private static final double RARE_SLOPE = 8;

  private final Problem stated;
  private final Orders ofValue;
  private final long drawsOfValue;
  private final double boundOfValue;
  private boolean sought;
  private @Nullable Source rival;
  private final WidthSearch widthSearch;

  /** Those on the job's own case, by their method. */
  private final Map<KeyValues, Orders> byMethod;

  /** Its rival has the same list, in which each host counts its draws. */
  private final List<Orders> all;

  private final Map<Orders, Smoothness> smoothness = new HashMap<>();

  /** The bound is the widest that a value has. */
  SampledSource(Problem stated, Host host, long drawsOfValue, double boundOfValue) {
    this.boundOfValue = boundOfValue;
    this.byMethod = new HashMap<>();
    this.all = new ArrayList<>();
    this.stated = stated;
    this.ofValue = new Orders(host, "");
    this.drawsOfValue = drawsOfValue;
    this.widthSearch = new WidthSearch(stated, smoothness(ofValue).isContinuous());
    all.add(ofValue);
  }

  private SampledSource(SampledSource first, Host host) {
    this.stated = first.stated;
    this.ofValue = new Orders(host, "rival ");
    this.drawsOfValue = first.drawsOfValue;
    this.boundOfValue = first.boundOfValue;
    this.byMethod = first.byMethod;
    this.widthSearch = first.widthSearch;
    this.all = first.all;
    all.add(ofValue);
  }

  /** Only the pilots of that race are run, and only once. */
  @Override
  public Progression<Optional<Source>> rival(double work) {
    double tolerance = boundOfValue * Math.sqrt(workOfValue() / work);
    if (sought || !(tolerance > 0) || ofValue.host.problem.model().has(Property.REMAINDER)) {
      return new Progression.Done<>(Optional.ofNullable(rival));
    }
    sought = true;
    MethodSpec tighter =
        withinBudget(stated.spec())
            .with(Key.TOLERANCE, tolerance)
            .with(Key.RELATIVE_TOLERANCE, null);
    return Host.ofPilots(Problem.of(stated.spec().solvedBy(tighter)), ofValue::charge)
        .then(
            host ->
                new Progression.Done<>(
                    host.filter(other -> !other.problem.name().equals(ofValue.host.problem.name()))
                        .map(other -> rival = new SampledSource(this, other))));
  }

  private MethodSpec withinBudget(CaseSpec spec) {
    double left = Math.max(1, stated.spec().method().maxDraws() - drawsOfValue - draws());
    return spec.method().with(Key.REPEATS, 1).with(Key.MAX_DRAWS, left);
  }

  @Override
  public Progression<Boolean> expect(List<Direction> directions) {
    return widthSearch.run(directions);
  }

  @Override
  public Progression<Derivative> along(Direction direction) {
    return on(ofValue, direction, widthSearch.of(direction), false);
  }

  private Progression<Derivative> on(
      Orders orders, Direction direction, Widths widths, boolean nudged) {
    Problem host = orders.host.problem;
    int unknowns = host.model().unknowns();
    Function<Unavailable, Progression<Derivative>> absent =
        reason ->
            new Progression.Done<>(
                Derivative.absent(direction.group(), List.of(direction.name()), unknowns, reason));
    Problem twin;
    try {
      twin = Twins.at(host, direction, widths.nudge());
    } catch (Unavailable refused) {
      return absent.apply(refused);
    } catch (Problem.LostTransform lost) {
      CaseSpec plainer = host.spec().solvedBy(lost.transform.turnedOff(host.spec().method()));
      Orders known = nudged ? null : byMethod.get(withoutBudget(plainer));
      return known != null
          ? on(known, direction, widths, false)
          : solve(
              plainer,
              nudged ? direction.name() : "",
              absent,
              found -> on(found, direction, widths, nudged));
    }
    if (!Twins.areAlike(host.model(), twin.model())) {
      return nudged
          ? absent.apply(new Unavailable(Twins.OTHER_KIND))
          : solve(
              twin.spec(), direction.name(), absent, found -> on(found, direction, widths, true));
    }
    boolean reveals = nudged || Twins.mayReveal(host, direction, twin);
    Function<Stencil, Differences> open =
        stencil -> {
          List<Problem> twins =
              stencil.isNarrow() && stencil.width() == widths.nudge()
                  ? List.of(twin)
                  : twins(host, direction, stencil);
          TwinRows rows = TwinRows.of(host.model(), direction.name(), stencil, twins, null);
          if (!reveals) {
            return new SampledDifferences(orders, rows, List.of(), host, slope(stencil));
          }
          Stencil wide = stencil.isNarrow() ? widths.wide() : stencil;
          Problem furthest = twins(host, direction, wide).get(wide.nodes() - 2);
          return new SampledDifferences(
              orders, rows, List.of(), furthest, Math.max(slope(stencil), slope(wide)));
        };
    Stencil narrow = widths.narrow();
    boolean smooth =
        narrow != null
            && smoothness(orders).ofValues(twin.model(), () -> stated.near(twin.spec()).model());
    if (narrow != null && smooth) {
      orders.sweeps.offer(direction, narrow);
    }
    Derivative.Search search = new Derivative.Search(widths, smooth, open);
    return new Progression.Done<>(
        Derivative.sampled(direction.group(), List.of(direction.name()), unknowns, search));
  }

  private static KeyValues withoutBudget(CaseSpec spec) {
    return spec.method().values().with(Key.REPEATS, null).with(Key.MAX_DRAWS, null);
  }

  private Smoothness smoothness(Orders orders) {
    return smoothness.computeIfAbsent(
        orders, same -> new Smoothness(orders.host.problem.model(), stated.model()));
  }

  /** The name is that of the direction along which the case was nudged, if any. */
  private Progression<Derivative> solve(
      CaseSpec spec,
      String name,
      Function<Unavailable, Progression<Derivative>> absent,
      Function<Orders, Progression<Derivative>> next) {
    return Estimation.start(Problem.of(spec.solvedBy(withinBudget(spec))))
        .then(
            run -> {
              ofValue.charge(run.draws());
              Host host = run.host();
              if (host == null) {
                return absent.apply(
                    Unavailable.withinBudget(
                        "it needs a run of its own, which has missed the value's tolerance"));
              }
              Orders orders = new Orders(host, name + " ");
              all.add(orders);
              if (name.isEmpty()) {
                byMethod.put(withoutBudget(spec), orders);
              }
              return next.apply(orders);
            });
  }

  private static List<Problem> twins(Problem host, Direction direction, Stencil stencil) {
    try {
      List<Problem> twins = Twins.of(host, direction, stencil);
      if (twins.stream().allMatch(twin -> Twins.covers(host.model(), twin.model()))) {
        return twins;
      }
    } catch (Problem.LostTransform furtherOut) {
      // A narrower stencil may do, as below.
    }
    throw new Unavailable(Twins.OTHER_KIND);
  }

  @Override
  public Derivative hessian(Wanted wanted) {
    Model model = ofValue.host.problem.model();
    if (model.form() == GradientForm.NONE) {
      throw new Unavailable("there is no gradient: " + model.gradient().reason());
    }
    PartialWeight partial = model.partialWeight();
    // A transform may have dropped walls, or changed the chart.
    Shifts shifts =
        new Shifts(stated.model(), wanted.pairs(), i -> partial == null || partial.serves(i));
    List<Figure> ofGuesses =
        model.back().guesses().stream()
            .map(guess -> ExactSlopes.hessian(model, guess, wanted.pairs()))
            .reduce(
                (some, more) ->
                    IntStream.range(0, some.size())
                        .mapToObj(
                            row ->
                                some.get(row)
                                    .plus(more.get(row).value())
                                    .widenedBy(more.get(row).bias()))
                        .toList())
            .orElse(List.of());
    ofValue.sweeps.offer(shifts);
    String name = "Hessian of " + wanted.pairs().size();
    Derivative.Search search =
        new Derivative.Search(
            widthSearch.of(shifts),
            smoothness(ofValue).ofGradients(),
            stencil ->
                new SampledDifferences(
                    ofValue,
                    TwinRows.of(model, name, stencil, List.of(), shifts),
                    ofGuesses,
                    ofValue.host.problem,
                    slope(stencil)));
    return Derivative.sampled(HESSIAN, wanted.namesOfPairs(), model.unknowns(), search);
  }

  private static double slope(Stencil stencil) {
    return stencil.isNarrow()
        ? RARE_SLOPE * Widths.NARROW_PART / Math.abs(stencil.width())
        : stencil.amplification();
  }

  @Override
  public List<Progression<Boolean>> placeOrders() {
    return all.stream().map(Orders::place).toList();
  }

  @Override
  public double draws() {
    return all.stream().mapToDouble(Orders::draws).reduce(0, Double::sum);
  }

  @Override
  public double workOfValue() {
    return drawsOfValue * ofValue.host.workPerDraw(false);
  }
}

package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.estimate.Host;
import mlp.internal.estimate.Progression;
import mlp.internal.series.Problem;
import mlp.internal.stopping.Assessment;
import mlp.internal.stopping.Goal;
import mlp.internal.stopping.Samples;
import mlp.internal.stopping.TermSamples;
import org.jspecify.annotations.Nullable;

/**
 * The differences of one stencil under the coupled scheme. They have terms, levels and halvings of
 * their own, like the value, and each entry is judged by the value's stopping rule.
 */
final class SampledDifferences implements Differences {
  /** Tuned: the work, a few seconds, after which a goal that is out of reach is given up. */
  static final double FUTILE_WORK = 5e9;

  /** Tuned: a round multiplies a count by this at most, so that a wrong width shows early. */
  private static final double GROWTH = 16;

  private static final double GROWTH_IN_STEPS = 4;

  /** Tuned: the rule plans with raised variances, so it is asked from this part of a goal on. */
  private static final double NEARLY = 0.9;

  private final Orders orders;
  private final Host host;
  private final TwinRows rows;
  private final WayOut wayOut;
  private final EntryRule rule;

  /** The watched rows, in sets with one row for each unknown. */
  private final List<Entry> entries = new ArrayList<>();

  /** Indexed [term][halving]. */
  private final List<List<Moments>> series = new ArrayList<>();

  /** Of all rows of the tasks; null while samples are missing or have changed. */
  private Figure @Nullable [] means;

  private @Nullable Halt halt;
  private double draws;
  private double work;

  /** The factors are those of {@link EntryRule#of}. */
  private record Entry(int[] rows, double slope, double amplification) {}

  /**
   * The slope is the most that the estimate makes of an event of the size 1 in the surveyed
   * problem.
   */
  SampledDifferences(
      Orders orders, TwinRows rows, List<Figure> ofGuesses, Problem surveyed, double slope) {
    this.orders = orders;
    this.host = orders.host;
    this.rows = rows;
    this.wayOut = new WayOut(host.problem.model(), rows, ofGuesses);
    this.rule = new EntryRule(host, surveyed, rows.twins());
    Shifts shifts = rows.shifts();

    IntStream.range(0, rows.ownRows())
        .forEach(row -> entries.add(new Entry(new int[] {row}, 1, 1)));
    for (int entry = 0; entry < rows.entries(); entry++) {
      // A gradient is about a value over s.
      double more = shifts == null ? 1 : shifts.amplification(entry) * shifts.amplification(entry);
      int[] own =
          IntStream.range(entry * rows.unknowns(), (entry + 1) * rows.unknowns())
              .map(row -> rows.row(row, Stencil.ESTIMATE))
              .toArray();
      if (more > 0) {
        entries.add(new Entry(own, more * slope, more * rows.stencil().amplification()));
      }
    }
  }

  @Override
  public Figure figure(int row, int sum) {
    if (sum >= rows.stencil().sums()) {
      return new Figure(0, 0, 0);
    }
    Shifts shifts = rows.shifts();
    return isSampled() && (shifts == null || shifts.has(row / rows.unknowns()))
        ? wayOut.figure(row, sum, this::mean)
        : Figure.UNKNOWN;
  }

  private boolean isSampled() {
    return !series.isEmpty()
        && (means != null
            || series.stream().flatMap(List::stream).allMatch(each -> each.count() > 1));
  }

  private Figure mean(int row) {
    if (means == null) {
      double[] biases = new double[rows.all()];
      for (Entry entry : entries) {
        // Only an infinite bound, or a search for rare events, fails this goal.
        Assessment any = assess(entry, each -> Double.MAX_VALUE);
        for (int k = 0; k < rows.unknowns(); k++) {
          biases[entry.rows()[k]] =
              any.isMet() && !any.isUnbounded()
                  ? any.bias(k)
                      + (rows.stencil().isNarrow() ? 0 : rule.rounding(k, entry.amplification()))
                  : Double.POSITIVE_INFINITY;
        }
      }
      means =
          IntStream.range(0, biases.length)
              .mapToObj(
                  each ->
                      new Figure(
                          total(moments -> moments.mean()[each]),
                          Math.sqrt(total(moments -> moments.squaredError(each))),
                          biases[each]))
              .toArray(Figure[]::new);
    }
    return means[row];
  }

  private double total(ToDoubleFunction<Moments> figure) {
    double sum = 0;
    for (List<Moments> term : series) {
      for (Moments moments : term) {
        sum += figure.applyAsDouble(moments);
      }
    }
    return sum;
  }

  private Assessment assess(Entry entry, IntToDoubleFunction tolerances) {
    List<TermSamples> terms = new ArrayList<>();
    for (List<Moments> term : series) {
      List<Samples> samples = new ArrayList<>();
      for (Moments moments : term) {
        double cost = host.series(terms.size(), samples.size()).term().draws();
        samples.add(new Samples(moments.rows(entry.rows()), cost, 1, rows.unknowns()));
      }
      terms.add(new TermSamples(samples, host.isRefinable(term.size() - 1)));
    }
    return new Assessment(
        rule.of(entry.slope(), entry.amplification(), terms.get(0).series().get(0).moments()),
        Goal.each(Arrays.stream(entry.rows()).mapToDouble(tolerances).toArray()),
        terms);
  }

  @Override
  public Optional<Progression<?>> advance(double[] tolerances, Allowance allowance) {
    if (halt != null) {
      return Optional.empty();
    }
    if (series.isEmpty()) {
      Demand pilot = new Demand(host, series);
      pilot.reach(host.firstTerms());
      return order(pilot, allowance);
    }
    Demand demand = demand(tolerances);
    if (demand.isMet()) {
      return Optional.empty();
    }
    double needed = neededDraws(demand);
    boolean inReach = needed <= allowance.draws();
    double limit = inReach ? allowance.work() : Math.min(allowance.work(), FUTILE_WORK);
    if (entries.stream()
        .anyMatch(
            entry ->
                Arrays.stream(entry.rows())
                    .anyMatch(row -> Double.isInfinite(mean(row).bound())))) {
      // Any bound at all is worth more than its share of the work.
      limit = Math.max(limit, FUTILE_WORK);
    }
    if (demand.draws() == 0 || work + workOf(drawsOf(demand)) > limit) {
      halt = new Halt(demand.obstacle(needed, inReach), false);
      return Optional.empty();
    }
    return order(demand, allowance);
  }

  @Override
  public double forecast(double[] tolerances) {
    return halt != null || !isSampled() ? 0 : workOf(neededDraws(demand(tolerances)));
  }

  private double neededDraws(Demand demand) {
    return demand.forecast() * (demand.draws() == 0 ? 1 : drawsOf(demand) / demand.draws());
  }

  private Demand demand(double[] tolerances) {
    Demand demand = new Demand(host, series);
    double[] goals = wayOut.tolerances(tolerances, this::mean);

    for (Entry entry : entries) {
      if (!Arrays.stream(entry.rows()).allMatch(row -> mean(row).bound() <= NEARLY * goals[row])) {
        demand.add(assess(entry, row -> goals[row]));
      }
    }
    demand.settle(host.problem.model().hasAutomaticSteps() ? GROWTH_IN_STEPS : GROWTH);
    return demand;
  }

  private double drawsOf(Demand demand) {
    return demand.draws(term -> orders.sweeps.twins(term, rows));
  }

  private double workOf(double ofTwins) {
    return ofTwins * host.workPerDraw(rows.shifts() != null) * TwinTask.WORK_OF_TWIN;
  }

  private Optional<Progression<?>> order(Demand demand, Allowance allowance) {
    double more = drawsOf(demand);
    if (more > allowance.draws()) {
      halt = new Halt("max_draws does not cover its next samples; raise method.max_draws", false);
      return Optional.empty();
    }
    draws += more;
    work += workOf(more);
    demand.forEach(
        (term, halving, from, to) -> {
          if (term == series.size()) {
            series.add(new ArrayList<>());
          }
          if (halving == series.get(term).size()) {
            series.get(term).add(Moments.none(rows.all(), rows.watched()));
          }
          orders.add(term, halving, rows, from, to, part -> receive(term, halving, part));
        });
    means = null;
    return Optional.of(new Progression.Done<>(true));
  }

  private void receive(int term, int halving, RowsTask.@Nullable Part part) {
    if (halt != null) {
      return;
    } else if (part == null) {
      halt = new Halt("max_seconds ran out; raise method.max_seconds", false);
      dropUnsampled();
    } else if (part.failure() != null) {
      halt = new Halt(part.failure(), true);
      series.clear();
    } else {
      series.get(term).set(halving, series.get(term).get(halving).plus(part.moments()));
    }
  }

  /** What a round that was cut short has left empty, unless the pilot needs it. */
  private void dropUnsampled() {
    while (series.size() > host.fullTerms()
        && series.get(series.size() - 1).stream().anyMatch(each -> each.count() == 0)) {
      series.remove(series.size() - 1);
    }
    for (int term = 0; term < series.size(); term++) {
      List<Moments> own = series.get(term);
      own.subList(host.firstHalvings(term) + 1, own.size()).removeIf(each -> each.count() == 0);
    }
  }

  @Override
  public @Nullable Halt halt() {
    return halt;
  }

  @Override
  public double draws() {
    return draws;
  }

  @Override
  public double work() {
    return work;
  }
}

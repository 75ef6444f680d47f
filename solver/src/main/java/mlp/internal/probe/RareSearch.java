package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.scheme.Trial;
import org.jspecify.annotations.Nullable;

/** Looks for the rare events of one term, by a {@link Climb} for each compass and first law. */
final class RareSearch {
  /** Tuned: the trials of a round take about so many draws, within these counts. */
  record Effort(double draws, int fewest, int most) {
    static final Effort SURVEY = new Effort(1 << 13, 192, 384);
    static final Effort THOROUGH = new Effort(1 << 18, 512, 2048);

    int count(Model model) {
      double wanted = Math.max(fewest, Math.min(most, draws / model.dynamics().drawsPerPath()));
      return (int) Math.min(wanted, Math.max(FEWEST_TRIALS, MOST_NUMBERS / model.dimension()))
          & -16;
    }
  }

  /** Tuned: in very many dimensions a round holds so many coordinates, or else so many trials. */
  private static final int MOST_NUMBERS = 1 << 22;

  private static final int FEWEST_TRIALS = 48;

  /** Tuned: clocks that expect fewer jumps than this, together, may show none in a round. */
  private static final double FEW_JUMPS = 0.2;

  /**
   * Tuned: the few trials of a survey underrate an event that no law of theirs fits, by so much.
   */
  private static final double UNDERRATED = 4;

  /** As in {@link TailProbe}. */
  private static final double[] WIDTHS = {2, 4, 8};

  final Trial.Kind kind;
  final List<Compass> compasses;
  final List<Mixture> firstLaws;
  private final Trials trials;
  private final int count;

  RareSearch(Trials trials, Trial.Kind kind, List<Compass> compasses, int count) {
    this.trials = trials;
    this.kind = kind;
    this.compasses = compasses;
    this.count = count;
    this.firstLaws = firstLaws(trials);
  }

  /** The parts of the formulas that sleep on the paths of a term. */
  static List<Compass> leadsOf(
      Model model, int cells, Kernel kernel, Trial.Kind kind, double[] typical) {
    double[] values = new double[typical.length];
    Arrays.setAll(values, k -> typical[k] + model.back().offset(k));
    return Compass.ofFormulas(
        model,
        kind,
        values,
        () -> Trials.ordinaryEnds(model, cells, kernel, kind, Effort.SURVEY.count(model)));
  }

  /** The events behind those parts; null if none sleeps, as in most jobs. */
  static @Nullable Tails behindLeads(
      Model model, Kernel kernel, Trial.Kind kind, double[] typical) {
    List<Compass> leads = leadsOf(model, 0, kernel, kind, typical);
    int cells = leads.isEmpty() ? 0 : Trials.stableCells(model, kernel);
    leads = cells == 0 ? leads : leadsOf(model, cells, kernel, kind, typical);
    if (leads.isEmpty()) {
      return null;
    }
    Trials trials = Trials.steered(model, cells, kernel, () -> {});
    RareSearch search = new RareSearch(trials, kind, leads, Effort.SURVEY.count(model));
    Ordinary ordinary = Ordinary.of(trials, kind, search.count);
    Tails all = new Tails(model.quantities());
    for (Compass lead : leads) {
      for (Mixture first : search.firstLaws) {
        Climb climb = search.climb(lead, first, ordinary);
        all.addAll(climb.events, UNDERRATED);
        all.addAll(climb.doubts, 1);
      }
    }
    return all;
  }

  Climb climb(Compass compass, Mixture first, Ordinary ordinary) {
    Climb climb = new Climb(trials, kind, compass, ordinary, count);
    climb.run(first, first.equals(firstLaws.get(firstLaws.size() - 1)));
    return climb;
  }

  /** The paths' own, and one in which rare jumps are common. */
  private static List<Mixture> firstLaws(Trials trials) {
    Latent layout = trials.layout;
    double[] rates = new double[layout.clocks()];
    Arrays.setAll(
        rates,
        c ->
            layout.jumps()[c] > 0 && layout.jumps()[c] * rates.length < FEW_JUMPS
                ? 1 / (layout.jumps()[c] * rates.length)
                : 1);
    Lean none = Lean.none(layout);
    List<Mixture> laws = new ArrayList<>(List.of(trials.ordinary()));
    if (Arrays.stream(rates).anyMatch(rate -> rate > 1)) {
      laws.add(Mixture.of(new Lean(layout, none.normals, rates, none.marks)));
    }
    return laws;
  }

  /**
   * A first law for events that no formula points to, from ever wider noise; null if none shows.
   */
  @Nullable Mixture lawFromWideNoise(Compass compass, Ordinary ordinary) {
    for (double width : WIDTHS) {
      Mixture law = new Climb(trials, kind, compass, ordinary, count).lawOfEventsUnder(wide(width));
      if (law != null) {
        return law;
      }
    }
    return null;
  }

  /** The diffusion, the rates and the marks are each widened alone, and the last two together. */
  private Mixture wide(double width) {
    Latent layout = trials.layout;
    Lean none = Lean.none(layout);
    List<Lean> leans = new ArrayList<>(List.of(MixtureFit.rescaled(none, scale -> width)));
    double[] rates = new double[layout.clocks()];
    // A count of about 2 standard deviations more for each doubling of the width.
    Arrays.setAll(
        rates,
        c -> {
          double own = layout.jumps()[c];
          double more = Elementary.log(width) * 3 * Math.max(Math.sqrt(own), 1.0 / rates.length);
          return own > 0 ? 1 + more / own : 1;
        });
    for (int side = -1; side <= 1 && rates.length > 0; side++) {
      double[] marks = new double[layout.marks()];
      int sign = side;
      Arrays.setAll(
          marks,
          mark ->
              mark < layout.normalMarks()
                  ? sign * width / 2
                  : Elementary.exp(sign * Elementary.log(width)));
      leans.add(new Lean(layout, none.normals, rates, marks));
    }
    return new Mixture(leans.stream().map(lean -> new Mixture.Part(1, lean)).toList());
  }
}

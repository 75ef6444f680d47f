package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.model.Traits;
import mlp.internal.plan.Moments;
import mlp.internal.plan.Series;

/** The samples that it takes to trust the variances, which rare events can make look small. */
final class RareEvents {
  /** Samples per unit of kurtosis: for a rare event, about how often it should have been seen. */
  private static final double SIGHTINGS = 25;

  /** With fewer, a variance says nothing. */
  private static final double FEWEST_SIGHTINGS = 5;

  /** From this kurtosis on, a term is carried by rare events. */
  private static final double RARE = 20;

  /** A level this much smaller than one that rare events carry may not have met them yet. */
  private static final double QUIET = 0.1;

  /** A level this much smaller holds nothing but rounding errors. */
  private static final double SILENT = 1e-10;

  /** How much an f that reads the solution is assumed to amplify an event that was never seen. */
  private static final double AMPLIFICATION = 100;

  /** The draws that the terminal term or level 0 may spend on looking. */
  private static final double SEARCH_DRAWS = 1 << 28;

  private static final double RIPPLE = 0.01;
  private static final double ROUNDING = 1e-14;

  private final Model model;
  private final List<Series> terms;

  /** The count that each term should reach. */
  final double[] counts;

  final List<String> warnings = new ArrayList<>();

  /** Set if the search has ended without showing what carries the value. */
  boolean blind;

  RareEvents(Model model, List<Series> terms) {
    this.model = model;
    this.terms = terms;
    this.counts = new double[terms.size()];
    for (int row = 0; row < model.unknowns(); row++) {
      for (int index = 0; index < Math.min(2, terms.size()); index++) {
        search(index, row);
      }
      followUpTheLevels(row);
    }
  }

  /**
   * An event that N samples never showed has a probability below 3/N, 95 times in 100. If g never
   * varied, the event may be as large as g's range, and nothing bounds its gradient. If the mirror
   * cancelled g's variation, so that few samples were needed, it may be as large as that variation.
   */
  double unseen(int row) {
    Series terminal = terms.get(0);
    if (!terminal.variant().mirrored()) {
      return 0;
    }
    int k = row < model.unknowns() ? row : (row - model.unknowns()) / model.dimension();
    double range = model.traits().ranges()[k];
    double plain = Math.sqrt(terminal.moments().variance(model.estimateRows(true) + k));
    if (plain > 0 || terminal.moments().variance(k) > 0 || range == 0) {
      return row == k ? 3 * plain / terminal.count() : 0;
    }
    double size = range * (model.traits().readsSolution() ? AMPLIFICATION : 1);
    return row == k ? 3 * size / terminal.count() : Double.POSITIVE_INFINITY;
  }

  private void search(int index, int row) {
    Series term = terms.get(index);
    boolean flat =
        index == 0
            ? Double.isInfinite(unseen(row))
            : model.traits().readsPlace() && term.moments().variance(row) == 0;
    double kurtosis = kurtosis(term.moments(), row);
    double wanted = flat ? 32.0 * term.count() : SIGHTINGS * kurtosis;
    if (wanted <= term.count() || want(index, 2 * wanted, flat && index == 1 ? 16 : 1)) {
      return;
    }
    boolean bounded = index == 0 && Double.isFinite(model.traits().ranges()[row]);
    if (flat && index == 1) {
      warnings.add(
          "f was the same in all "
              + term.count()
              + " samples; if it differs where paths seldom go, that is missing");
    } else if (flat || (!bounded && term.count() < FEWEST_SIGHTINGS * kurtosis)) {
      blind = true;
    } else {
      warnings.add(
          "a few rare samples of "
              + (index == 0 ? "g" : "f")
              + " carry most of its variance, so the standard error is itself uncertain");
    }
  }

  /** What rare events put into one level, f passes on to the next, at least as rarely. */
  private void followUpTheLevels(int row) {
    Moments loud = terms.get(0).moments();
    boolean growing = false;
    for (int index = 1; index < terms.size(); index++) {
      Moments level = terms.get(index).moments();
      // Rare ripples on a level that is nearly constant are not what the next level inherits.
      boolean carried = Math.sqrt(loud.variance(row)) > RIPPLE * loud.rootMeanSquare(row);
      double kurtosis = carried ? kurtosis(loud, row) : 1;
      double part = level.rootMeanSquare(row) / loud.rootMeanSquare(row);
      double wanted = FEWEST_SIGHTINGS * kurtosis;
      if (part <= SILENT && model.traits().nonlinearity() == Traits.Nonlinearity.GENERAL) {
        // A threshold in f may be crossed too seldom for a pilot, so silence earns a short search.
        want(index, Double.POSITIVE_INFINITY, 64);
      }
      if (kurtosis > RARE && part <= SILENT) {
        // If it stays silent, it may need two such events at once.
        wanted *= level.count() < wanted ? 1 : kurtosis;
        blind |= level.count() < wanted && !want(index, wanted, 4) && growing;
        return;
      } else if (kurtosis > RARE && part < QUIET && level.count() < wanted) {
        want(index, wanted, 4);
      } else if (level.rootMeanSquare(row) > 0) {
        growing = Math.abs(level.mean()[row]) > Math.abs(loud.mean()[row]) / 2;
        loud = level;
      }
    }
  }

  /** Asks for samples within a part of the search's draws. Returns false if that is spent. */
  private boolean want(int index, double count, int parts) {
    Series term = terms.get(index);
    double affordable = SEARCH_DRAWS / parts / term.term().draws();
    counts[index] = Math.max(counts[index], Math.min(affordable, count));
    return term.count() < affordable;
  }

  /** Rounding errors are no events. */
  private static double kurtosis(Moments moments, int row) {
    boolean real = Math.sqrt(moments.variance(row)) > ROUNDING * Math.abs(moments.mean()[row]);
    return real ? moments.kurtosis(row) : 1;
  }
}

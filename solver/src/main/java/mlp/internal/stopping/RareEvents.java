package mlp.internal.stopping;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.model.Property;

/** The samples that it takes to trust the variances, which rare events can make look small. */
final class RareEvents {
  /** Tuned: a level this much smaller than the one before holds nothing but rounding errors. */
  private static final double VANISHING = 1e-10;

  /** Tuned: the draws that a term may spend on a search for rare events, about a second's work. */
  private static final double SEARCH_DRAWS = 1 << 28;

  /** Tuned: the part of those for a term whose missed mass is bounded anyway, or that vanishes. */
  private static final double SHORT_SEARCH = 1.0 / 64;

  /** Tuned: while all samples of a term are equal, each round multiplies their count by this. */
  private static final double FLAT_GROWTH = 64;

  /** Tuned by timing: the work of a draw of a stepped path, in exact draws. */
  private static final double STEPPED_WORK = 10;

  private final SampleProperties known;
  private final List<TermSamples> terms;

  /** The count that each term's own samples should reach. */
  final double[] counts;

  final List<String> warnings = new ArrayList<>();

  /** Set if the search has ended without showing what carries the value. */
  boolean unbounded;

  RareEvents(SampleProperties known, List<TermSamples> terms) {
    this.known = known;
    this.terms = terms;
    this.counts = new double[terms.size()];
    for (int row = 0; row < known.quantities().unknowns(); row++) {
      for (int index = 0; index < Math.min(2, terms.size()); index++) {
        search(index, row);
      }
      searchVanishingLevels(row);
    }
  }

  private void search(int index, int row) {
    Samples term = terms.get(index).base();
    boolean flat =
        index == 0 ? MissedMass.isGFlat(known, term, row) : MissedMass.isFFlat(known, term, row);
    boolean bounded = Double.isFinite((index == 0 ? known.rangesOfG() : known.rangesOfF())[row]);
    boolean probed = known.survey().curve(index, row).sizes().length > 0;
    // What the search cannot find counts as missed mass, wherever something bounds that.
    boolean optional = bounded || known.has(Property.REMAINDER) || (flat && (probed || index == 1));
    // Twice the trusted size, since the kurtosis is itself uncertain.
    double wanted =
        flat ? FLAT_GROWTH * term.count() : 2 * Samples.TRUSTED_SIZE * term.kurtosis(row);
    if (!(flat || term.effectiveSize(row) < Samples.TRUSTED_SIZE)
        || want(index, wanted, optional ? SHORT_SEARCH : 1)) {
      return;
    }
    if (flat && index == 1) {
      warnings.add(
          "f was the same in all "
              + term.moments().count()
              + " samples; the bound allows for rare places where it differs");
    } else if (!optional && (flat || term.effectiveSize(row) < Samples.LEAST_SIZE)) {
      unbounded = true;
    } else if (!flat && !known.has(Property.REMAINDER)) {
      warnings.add(
          "a few rare samples of "
              + (index == 0 ? "g" : "f")
              + " carry most of its variance, so the bound is wider than the standard error"
              + " suggests");
    }
  }

  /** A pilot may never cross a threshold in f, so a level that is all 0 is sampled further. */
  private void searchVanishingLevels(int row) {
    double reference = terms.get(0).base().size(row);
    for (int index = 1;
        known.isNonlinear() && !known.has(Property.FLAT_F) && index < terms.size();
        index++) {
      double size = terms.get(index).base().size(row);
      if (size <= VANISHING * reference) {
        want(index, Double.POSITIVE_INFINITY, SHORT_SEARCH);
      } else {
        reference = size;
      }
    }
  }

  /** Asks for samples within a part of the search's draws. Returns false if that is spent. */
  private boolean want(int index, double count, double part) {
    TermSamples term = terms.get(index);

    double affordable =
        SEARCH_DRAWS * part / term.base().cost() / (term.corrections() > 0 ? STEPPED_WORK : 1);
    counts[index] = Math.max(counts[index], Math.min(affordable, count));
    return term.base().count() < affordable;
  }
}

package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.estimate.Host;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Limits;
import mlp.internal.stopping.Assessment;
import mlp.internal.stopping.Request;

/** The next round of one derivative: the most that any of its entries asks of each series. */
final class Demand {
  /** Takes a range of the samples of a series. */
  interface Visitor {
    void accept(int term, int halving, long from, long to);
  }

  private final Host host;
  private final List<List<Moments>> sampled;

  /** Indexed [term][halving], new series included. */
  private final List<List<Double>> counts = new ArrayList<>();

  private final BitSet refinements = new BitSet();
  private boolean met = true;
  private boolean converges = true;
  private boolean stepsFarOff;
  private boolean wantsLevel;
  private double forecast;

  Demand(Host host, List<List<Moments>> sampled) {
    this.host = host;
    this.sampled = sampled;
    sampled.forEach(
        term ->
            counts.add(new ArrayList<>(term.stream().map(each -> (double) each.count()).toList())));
  }

  void add(Assessment entry) {
    if (entry.isMet()) {
      return;
    }
    Request request = entry.request();
    met = false;
    converges &= entry.converges();
    stepsFarOff |= request.areStepsFarOff();
    wantsLevel |= request.newLevels() > 0;
    forecast = Math.max(forecast, entry.remainingDraws());
    for (int term = 0; term < counts.size(); term++) {
      refinements.set(term, refinements.get(term) || request.refines(term));
      for (int halving = 0; halving < counts.get(term).size(); halving++) {
        counts
            .get(term)
            .set(halving, Math.max(counts.get(term).get(halving), request.count(term, halving)));
      }
    }
  }

  boolean isMet() {
    return met;
  }

  /** The draws of the case's own samples that the goal is expected to take. */
  double forecast() {
    return forecast;
  }

  /** Limits the growth of the counts, and adds the first samples of new series. */
  void settle(double growth) {
    if (!converges && counts.size() < host.fullTerms()) {
      // Level 0 does not bound the later ones after all.
      replaceCounts((now, wanted) -> now);
      reach(host.fullTerms());
      forecast = draws();
      return;
    }
    replaceCounts(
        (now, wanted) ->
            stepsFarOff || wanted <= now ? now : Orders.rounded(Math.min(wanted, growth * now)));
    for (int term = 0; converges && !stepsFarOff && term < sampled.size(); term++) {
      int halvings = counts.get(term).size() - 1;
      if (refinements.get(term) && host.isRefinable(halvings)) {
        counts.get(term).add((double) host.pilotCount(term, halvings + 1));
      }
    }
    if (wantsLevel && !stepsFarOff) {
      reach(Math.min(Limits.LEVELS, Math.max(counts.size() + 1, host.fullTerms())));
    }
  }

  private void replaceCounts(DoubleBinaryOperator count) {
    for (int term = 0; term < sampled.size(); term++) {
      for (int halving = 0; halving < sampled.get(term).size(); halving++) {
        counts
            .get(term)
            .set(
                halving,
                count.applyAsDouble((double) now(term, halving), counts.get(term).get(halving)));
      }
    }
  }

  /** Adds terms with their first samples, up to so many. */
  void reach(int terms) {
    while (counts.size() < terms) {
      int term = counts.size();
      counts.add(
          new ArrayList<>(
              IntStream.rangeClosed(0, host.firstHalvings(term))
                  .mapToObj(halving -> (double) host.pilotCount(term, halving))
                  .toList()));
    }
  }

  private long now(int term, int halving) {
    return term < sampled.size() && halving < sampled.get(term).size()
        ? sampled.get(term).get(halving).count()
        : 0;
  }

  /** The terms and their halvings come in order. */
  void forEach(Visitor visitor) {
    for (int term = 0; term < counts.size(); term++) {
      for (int halving = 0; halving < counts.get(term).size(); halving++) {
        long to = counts.get(term).get(halving).longValue();
        if (to > now(term, halving)) {
          visitor.accept(term, halving, now(term, halving), to);
        }
      }
    }
  }

  /** Of the case's own samples in this round. */
  double draws() {
    return draws(term -> 1);
  }

  /** With a factor for each term. */
  double draws(IntToDoubleFunction factors) {
    double[] sum = {0};
    forEach(
        (term, halving, from, to) ->
            sum[0] +=
                factors.applyAsDouble(term)
                    * (to - from)
                    * host.series(term, halving).term().draws());
    return sum[0];
  }

  /** Why the goal is given up. */
  String obstacle(double neededDraws, boolean inReach) {
    if (!converges) {
      return "its levels are not known to shrink";
    } else if (stepsFarOff) {
      return "the time steps can get no shorter; loosen its tolerance";
    }
    return inReach
        ? "no further samples would help; loosen its tolerance"
        : "it would take about "
            + Figures.rough(neededDraws)
            + " draws; raise method.max_draws or loosen its tolerance";
  }
}

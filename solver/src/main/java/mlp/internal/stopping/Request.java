package mlp.internal.stopping;

import java.util.BitSet;
import java.util.List;

/** What the samples so far ask for next. Each row of the goal raises it to what that row needs. */
public final class Request {
  private final List<TermSamples> terms;

  /** The count that each series of each term should reach. */
  final double[][] counts;

  /** The terms whose steps should be halved once more. */
  final BitSet refinements = new BitSet();

  int newLevels;

  /** Set if the shortest steps surely err by about the tolerance, whatever the samples. */
  boolean stepsFarOff;

  /** The draws of the series that are expected to follow. */
  double laterLevelDraws;

  double laterStepDraws;
  double laterSearchDraws;

  Request(List<TermSamples> terms) {
    this.terms = terms;
    this.counts =
        terms.stream()
            .map(term -> term.series().stream().mapToDouble(Samples::count).toArray())
            .toArray(double[][]::new);
  }

  void raise(int term, int series, double count) {
    if (count > counts[term][series]) {
      counts[term][series] = count;
    }
  }

  public double count(int term, int series) {
    return counts[term][series];
  }

  public boolean refines(int term) {
    return refinements.get(term);
  }

  public boolean areStepsFarOff() {
    return stepsFarOff;
  }

  public int newLevels() {
    return newLevels;
  }

  /** The draws that the counts still take, for the terms from one on. */
  public double drawsOfTerms(int first) {
    double draws = 0;
    for (int term = first; term < counts.length; term++) {
      for (int i = 0; i < counts[term].length; i++) {
        Samples series = terms.get(term).series().get(i);
        draws += (counts[term][i] - series.count()) * series.cost();
      }
    }
    return draws;
  }
}

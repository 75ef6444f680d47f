package mlp.internal.stopping;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** What the samples so far ask for next. Each row of the goal raises it to what that row needs. */
public final class Request {
  private final List<TermSamples> terms;

  /** The count that each series of each term should reach. */
  final double[][] counts;

  /** The terms whose steps should be halved once more. */
  final BitSet refinements = new BitSet();

  /** The part of each count that is a search for events, where the kind of points is no matter. */
  private final double[][] searches;

  /** The row whose noise asks the most of each series, and the row that is being judged. */
  private final int[][] rows;

  private int row;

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
    this.searches = Arrays.stream(counts).map(double[]::clone).toArray(double[][]::new);
    this.rows = Arrays.stream(counts).map(own -> new int[own.length]).toArray(int[][]::new);
  }

  void turnTo(int judged) {
    row = judged;
  }

  void search(int term, int series, double count) {
    searches[term][series] = Math.max(searches[term][series], count);
    raise(term, series, count);
  }

  public double searchCount(int term, int series) {
    return searches[term][series];
  }

  public int row(int term, int series) {
    return rows[term][series];
  }

  void raise(int term, int series, double count) {
    if (count > counts[term][series]) {
      boolean doubles = terms.get(term).series().get(series).isQuasi();
      counts[term][series] = doubles ? Convergence.next(Math.nextDown(count)) : count;
      rows[term][series] = row;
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

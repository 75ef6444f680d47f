package mlp.internal.run;

import java.util.function.DoubleSupplier;

/** Keeps the counts that {@link Progress} is told. */
final class Meter {
  private final Progress progress;
  private long computed;
  private long reused;
  private int cases = 1;
  private int finishedCases;
  private DoubleSupplier casesUnderWay = () -> 0;

  Meter(Progress progress) {
    this.progress = progress;
  }

  void begin(int caseCount) {
    cases = Math.max(1, caseCount);
    finishedCases = 0;
  }

  /** The supplier says how many cases' worth of the unfinished cases is done, or NaN if unknown. */
  void follow(DoubleSupplier underWay) {
    casesUnderWay = underWay;
  }

  void add(long draws, boolean fromCache) {
    computed += fromCache ? 0 : draws;
    reused += fromCache ? draws : 0;
  }

  void enter(String phase) {
    progress.phase(phase);
    report();
  }

  void finishCase() {
    finishedCases++;
  }

  void report() {
    double underWay = casesUnderWay.getAsDouble();
    double fraction =
        (finishedCases + (Double.isNaN(underWay) && finishedCases > 0 ? 0 : underWay)) / cases;
    progress.update(Math.min(1, fraction), computed, reused);
  }
}

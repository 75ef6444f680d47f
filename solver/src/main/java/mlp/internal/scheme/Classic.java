package mlp.internal.scheme;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import mlp.internal.model.Model;

/**
 * The scheme of Nguyen (arXiv:2410.00203), with U_0 = 0:
 *
 * <pre>
 * U_n(t,x) = (g(x), 0) + mean of m^n samples of (g(X_T) − g(x)) Z_T
 *          + Σ_{l&lt;n} mean of m^(n−l) samples of
 *                [ f(s, X_s, U_l(s,X_s)) − 1_{l≥1} f(s, X_s, U'_{l−1}(s,X_s)) ] Z_s / ϱ(t,s)
 * </pre>
 *
 * <p>The first line is {@link TerminalSample}, the bracket is {@link Level}, and {@link #meansOfU}
 * is the sum. Inner estimates carry a gradient only if f reads it. A non-local f gets each of them
 * at its second point as well.
 */
public final class Classic implements Scheme {
  private final Model model;
  private final int samples;
  private final TerminalSample innerTerminal;
  private final List<Term> innerLevels = new ArrayList<>();

  Classic(Model model, int samples) {
    this.model = model;
    this.samples = samples;
    this.innerTerminal = TerminalSample.inner(model, false, false);
  }

  /** The paper's M_n = ⌊exp √(ln n)⌋. */
  public static int schedule(int n) {
    return (int) StrictMath.exp(Math.sqrt(StrictMath.log(n)));
  }

  /** How many samples U_n takes of the term with this index. */
  public static double count(int n, int m, int index) {
    return StrictMath.pow(m, n - Math.max(0, index - 1));
  }

  @Override
  public Term term(int index) {
    return index == TERMINAL ? TerminalSample.top(model, false) : level(index - 1, true);
  }

  private Term level(int l, boolean gradient) {
    return new Level(model, meansOfU(l), meansOfU(l - 1), gradient);
  }

  private List<Mean> meansOfU(int n) {
    List<Mean> means = new ArrayList<>();
    if (n > 0) {
      means.add(new Mean(innerTerminal, count(n, samples, TERMINAL)));
    }
    for (int l = 0; l < n; l++) {
      if (l == innerLevels.size()) {
        innerLevels.add(level(l, model.layout().innerGradient()));
      }
      means.add(new Mean(innerLevels.get(l), count(n, samples, l + 1)));
    }
    return means;
  }

  private static final class Level extends Term {
    private final List<Mean> fine;
    private final List<Mean> coarse;
    private final boolean gradient;

    Level(Model model, List<Mean> fine, List<Mean> coarse, boolean gradient) {
      super(
          model.layout().estimateRows(gradient),
          1 + model.dynamics().drawsPerPath() + model.secondPointDraws(),
          Stream.of(fine, coarse)
              .flatMap(
                  means -> Collections.nCopies(model.layout().nonlocal() ? 2 : 1, means).stream())
              .flatMap(List::stream)
              .toList());
      this.fine = fine;
      this.coarse = coarse;
      this.gradient = gradient;
    }

    @Override
    void sample(Sampler sampler, int at, int weight, int out) {
      int leg = sampler.legToRandomTime(TimeDensity.ARCSINE, 0, at, weight, fine.isEmpty());
      int next = sampler.end(leg);
      int bracket;
      if (fine.isEmpty()) {
        bracket = sampler.fAtZero(next);
      } else {
        int u = sampler.sumAtBothPoints(fine, next);
        int lowerU = coarse.isEmpty() ? u : sampler.sumAtBothPoints(coarse, next);
        bracket = sampler.f(next, u);
        sampler.subtract(
            bracket, coarse.isEmpty() ? sampler.fAtZero(next) : sampler.f(next, lowerU));
      }
      sampler.integrands().addOfF(at, leg, bracket, gradient, out);
      sampler.release(leg);
    }
  }
}

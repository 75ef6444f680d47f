package mlp.internal.scheme;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import mlp.internal.model.Model;

/**
 * The scheme whose coarse estimates come from inside the fine one, so that their noise cancels:
 *
 * <pre>
 * V_0 = G,   V_l = (1/m) Σ_j [ V_{l−1}^(j) + D_{l−1}^(j) ]
 * D_l = [ f(s, X_s, V_l) − (1/m) Σ_j f(s, X_s, V_{l−1}^(j)) ] Z_s / ϱ
 * D_0 = [ f(s, X_s, V_0) − b ] Z_s / ϱ + (b (T − t), 0)
 * </pre>
 *
 * <p>G is {@link TerminalSample}, D_l is {@link Level}, and a summand of V_{l+1} is a {@link Pair}.
 * The centre b is f(t, x, V_0) for a V_0 that is independent of the path. Where f reads the
 * gradient, D_0 is the mean over a path and its mirror image, which cancels most of what multiplies
 * Z.
 */
final class Coupled implements Scheme {
  private final Model model;
  private final int samples;
  private final boolean mirrored;

  /** At index l, the one mean that V_l is. */
  private final List<List<Mean>> estimates = new ArrayList<>();

  Coupled(Model model, int samples, boolean mirrored) {
    this.model = model;
    this.samples = samples;
    this.mirrored = mirrored;
    Term terminal = TerminalSample.inner(model, mirrored);
    estimates.add(List.of(new Mean(terminal, 1)));
  }

  @Override
  public Term term(int index) {
    if (index == TERMINAL) {
      return TerminalSample.top(model, mirrored);
    }
    boolean needsV = index > 1 || model.traits().readsSolution();
    return new Level(model, index - 1, needsV ? v(index - 1) : List.of());
  }

  private List<Mean> v(int l) {
    while (estimates.size() <= l) {
      int below = estimates.size() - 1;
      estimates.add(List.of(new Mean(new Pair(model, below, estimates.get(below)), samples)));
    }
    return estimates.get(l);
  }

  /** The density of the time must offset the poles of Z: at t, and in weight form at T too. */
  private static TimeDensity density(Model model, int level, boolean gradient) {
    if (model.traits().readsGradient() && !model.pathwise()) {
      return TimeDensity.ARCSINE;
    }
    if (level == 0) {
      return gradient ? TimeDensity.SQUARE : TimeDensity.UNIFORM;
    }
    return gradient ? TimeDensity.EARLY_SQUARE : TimeDensity.EARLY_UNIFORM;
  }

  private static int paths(Model model, int level) {
    return level == 0 && model.traits().readsGradient() ? 2 : 1;
  }

  /** D_l, with or without the V_l at its start that makes it a {@link Pair}. */
  private abstract static class Difference extends Term {
    final int level;
    final List<Mean> estimate;

    /** The row of a pair, and so of V_l, that holds f at the estimate below. */
    final int coarseRow;

    private final TimeDensity density;
    private final double tilt;
    private final boolean gradient;
    private final boolean twinned;

    Difference(Model model, int level, List<Mean> estimate, boolean gradient, int atStart) {
      super(
          model.estimateRows(gradient) + atStart * model.unknowns(),
          1 + model.dynamics().drawsPerPath(),
          estimate.isEmpty()
              ? estimate
              : Collections.nCopies(paths(model, level) + atStart, estimate.get(0)));
      this.level = level;
      this.estimate = estimate;
      this.coarseRow = model.estimateRows(model.traits().readsGradient());
      this.density = density(model, level, gradient);
      this.tilt = gradient ? Math.sqrt(level) : level;
      this.gradient = gradient;
      this.twinned = paths(model, level) == 2;
    }

    /** Returns the centre b, having added whatever else the term holds. */
    abstract int atStart(Sampler sampler, int at, int weight, int out);

    @Override
    final void sample(Sampler sampler, int at, int weight, int out) {
      int share = twinned ? sampler.half(weight) : weight;
      int leg = sampler.legToRandomTime(density, tilt, at, share, false);
      int twin = twinned ? sampler.mirrorImage(at, leg) : leg;
      int fine = sampler.sumOfMeans(estimate, sampler.end(leg));
      int twinFine = twinned ? sampler.sumOfMeans(estimate, sampler.end(twin)) : fine;
      int centre = atStart(sampler, at, weight, out);
      addBracket(sampler, at, leg, fine, level == 0 ? centre : sampler.row(fine, coarseRow), out);
      if (twinned) {
        addBracket(sampler, at, twin, twinFine, centre, out);
      }
      if (level == 0) {
        sampler.addTimesRemaining(at, centre, weight, out);
      }
      sampler.release(twinned ? share : leg);
    }

    private void addBracket(Sampler sampler, int at, int leg, int fine, int coarseF, int out) {
      int bracket = sampler.f(sampler.end(leg), fine);
      sampler.subtract(bracket, coarseF);
      sampler.addIntegrand(at, leg, bracket, gradient, out);
    }
  }

  /** D_l at the top. Its centre is a typical value of f, which the samples of a block share. */
  private static final class Level extends Difference {
    Level(Model model, int level, List<Mean> estimate) {
      super(model, level, estimate, true, 0);
    }

    @Override
    public double preparationDraws() {
      return level > 0 ? 0 : ownDraws() + (estimate.isEmpty() ? 0 : estimate.get(0).draws());
    }

    @Override
    public void prepare(Sampler sampler, int at) {
      if (level == 0) {
        sampler.anchorAtTypicalF(at, estimate);
      }
    }

    @Override
    int atStart(Sampler sampler, int at, int weight, int out) {
      return sampler.anchor(at);
    }
  }

  /** V_l + D_l, followed by f(t, x, V_l), which the level above subtracts. */
  private static final class Pair extends Difference {
    Pair(Model model, int level, List<Mean> estimate) {
      super(model, level, estimate, model.traits().readsGradient(), 1);
    }

    @Override
    int atStart(Sampler sampler, int at, int weight, int out) {
      int here = sampler.sumOfMeans(estimate, at);
      int f = sampler.f(at, here);
      sampler.addRows(here, coarseRow, weight, out);
      sampler.addValues(f, weight, sampler.row(out, coarseRow));
      return f;
    }
  }
}

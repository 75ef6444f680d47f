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
 * <p>G is {@link Terminal}, D_l is {@link Level}, and a summand of V_{l+1} is a {@link Pair}. The
 * centre b is f(t, x, V_0) for a V_0 that is independent of the path.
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
    estimates.add(
        List.of(new Mean(new Terminal(model, model.traits().readsGradient(), mirrored), 1)));
  }

  @Override
  public Term term(int index) {
    if (index == TERMINAL) {
      return new Terminal(model, true, mirrored);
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
  private static Clock clock(Model model, boolean gradient) {
    if (model.traits().readsGradient() && !model.pathwise()) {
      return Clock.ARCSINE;
    }
    return gradient ? Clock.SQUARE : Clock.UNIFORM;
  }

  /** What the two kinds of term share: D_l. */
  private abstract static class Difference extends Term {
    final int level;
    final List<Mean> estimate;
    final Clock clock;
    private final boolean gradient;

    /** The row of a pair, and so of V_l, that holds f at the estimate below. */
    final int coarseRow;

    Difference(Model model, int level, List<Mean> estimate, boolean gradient, int uses) {
      super(
          model.estimateRows(gradient) + (uses - 1) * model.unknowns(),
          1 + model.dynamics().drawsPerPath(),
          estimate.isEmpty() ? estimate : Collections.nCopies(uses, estimate.get(0)));
      this.level = level;
      this.estimate = estimate;
      this.clock = clock(model, gradient);
      this.gradient = gradient;
      this.coarseRow = model.estimateRows(model.traits().readsGradient());
    }

    /** Adds D_l, given V_l at the end of the leg. */
    void addDifference(
        Sampler sampler, int at, int leg, int fine, int centre, int weight, int out) {
      int bracket = sampler.f(sampler.end(leg), fine);
      sampler.subtract(bracket, level == 0 ? centre : sampler.row(fine, coarseRow));
      sampler.addIntegrand(at, leg, bracket, gradient, out);
      if (level == 0) {
        sampler.addTimesRemaining(at, centre, weight, out);
      }
    }
  }

  /** D_l at the top. Its centre is an anchor, which the samples of a block share. */
  private static final class Level extends Difference {
    Level(Model model, int level, List<Mean> estimate) {
      super(model, level, estimate, true, 1);
    }

    @Override
    public double preparationDraws() {
      return level == 0 && !estimate.isEmpty() ? estimate.get(0).draws() : 0;
    }

    @Override
    public void prepare(Sampler sampler, int at) {
      if (level == 0) {
        sampler.anchorAtMeanF(at, estimate);
      }
    }

    @Override
    void sample(Sampler sampler, int at, int weight, int out) {
      int leg = sampler.legToRandomTime(clock, at, weight, false);
      int fine = sampler.sumOfMeans(estimate, sampler.end(leg));
      addDifference(sampler, at, leg, fine, sampler.anchor(at), weight, out);
      sampler.release(leg);
    }
  }

  /** V_l + D_l, followed by f(t, x, V_l), which the level above subtracts. */
  private static final class Pair extends Difference {
    Pair(Model model, int level, List<Mean> estimate) {
      super(model, level, estimate, model.traits().readsGradient(), 2);
    }

    @Override
    void sample(Sampler sampler, int at, int weight, int out) {
      int leg = sampler.legToRandomTime(clock, at, weight, false);
      int fine = sampler.sumOfMeans(estimate, sampler.end(leg));
      int here = sampler.sumOfMeans(estimate, at);
      int f = sampler.f(at, here);
      sampler.addRows(here, coarseRow, weight, out);
      sampler.addValues(f, weight, sampler.row(out, coarseRow));
      addDifference(sampler, at, leg, fine, f, weight, out);
      sampler.release(leg);
    }
  }
}

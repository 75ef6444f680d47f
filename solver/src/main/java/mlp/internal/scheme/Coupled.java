package mlp.internal.scheme;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import mlp.internal.model.GradientForm;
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
 * Z. Paths that lose or gain mass have E Z ≠ 0, so they take b = 0. So does an f that acts in short
 * windows of time, since its value within one says nothing of its mean.
 *
 * <p>For a non-local f, a point comes with its y, and V_l is the estimate at both. So the fine f
 * and the coarse ones in D_l share that y, and their noise at it cancels like the rest.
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
    Term terminal = TerminalSample.inner(model, mirrored, true);
    estimates.add(List.of(new Mean(terminal, 1)));
  }

  @Override
  public Term term(int index) {
    if (index == TERMINAL) {
      return TerminalSample.top(model, mirrored);
    }
    boolean needsV =
        index > 1 || model.traits().readsSolution() || model.form() == GradientForm.THROUGH_F;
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
  private static TimeDensity density(Model model, int level, boolean weighted) {
    return model.traits().readsGradient() && model.form() == GradientForm.WEIGHT
        ? TimeDensity.ARCSINE
        : density(level, weighted);
  }

  static double tilt(int level, boolean weighted) {
    return weighted ? Math.sqrt(level) : level;
  }

  static TimeDensity density(int level, boolean weighted) {
    if (level == 0) {
      return weighted ? TimeDensity.SQUARE : TimeDensity.UNIFORM;
    }
    return weighted ? TimeDensity.EARLY_SQUARE : TimeDensity.EARLY_UNIFORM;
  }

  private static int paths(Model model, int level) {
    return level == 0 && model.traits().readsGradient() ? 2 : 1;
  }

  /** D_l, with or without the V_l at its start that makes it a {@link Pair}. */
  private abstract static class Difference extends Term {
    final int level;
    final List<Mean> estimate;
    final boolean centred;

    /** The row of a pair, and so of V_l, that holds f at the estimate below. */
    final int coarseRow;

    private final TimeDensity density;
    private final double tilt;
    private final boolean gradient;
    private final boolean twinned;

    /** The row that D_l at the second point is added to, or 0 if it is not wanted. */
    private final int secondRow;

    Difference(Model model, int level, List<Mean> estimate, boolean inner) {
      super(
          inner ? model.layout().innerRows() + Sampler.rowsOfF(model) : model.quantities().rows(),
          starts(model, inner) * (1 + model.dynamics().drawsPerPath())
              + ends(model, level, inner) * model.secondPointDraws(),
          estimate.isEmpty()
              ? estimate
              : Collections.nCopies(ends(model, level, inner) + (inner ? 1 : 0), estimate.get(0)));
      this.level = level;
      this.estimate = estimate;
      this.centred = level == 0 && model.keepsMass() && model.windows().timeChange() == null;
      this.coarseRow = model.layout().innerRows();
      this.gradient = !inner || model.layout().innerGradient();
      boolean weighted = gradient && model.form().usesWeight();
      this.density = density(model, level, weighted);
      this.tilt = tilt(level, weighted);
      this.twinned = paths(model, level) == 2;
      this.secondRow = starts(model, inner) == 2 ? model.layout().secondValuesRow() : 0;
    }

    private static int starts(Model model, boolean inner) {
      return inner && model.layout().nonlocal() ? 2 : 1;
    }

    private static int ends(Model model, int level, boolean inner) {
      return paths(model, level) + starts(model, inner) - 1;
    }

    /** Returns the centre b, having added whatever else the term holds. */
    abstract int atStart(Sampler sampler, int at, int weight, int out);

    @Override
    final void sample(Sampler sampler, int at, int weight, int out) {
      int share = twinned ? sampler.half(weight) : weight;
      int leg = sampler.legToRandomTime(density, tilt, at, share, false);
      int twin = twinned ? sampler.mirrorImage(at, leg) : leg;
      int fromY =
          secondRow > 0
              ? sampler.legToRandomTime(density, tilt, sampler.second(at), weight, false)
              : leg;
      int fine = sampler.sumOfMeans(estimate, sampler.end(leg));
      int twinFine = twinned ? sampler.sumOfMeans(estimate, sampler.end(twin)) : fine;
      int fineFromY = secondRow > 0 ? sampler.sumOfMeans(estimate, sampler.end(fromY)) : fine;
      int centre = atStart(sampler, at, weight, out);
      addBracket(sampler, at, leg, fine, centre, gradient, out);
      if (twinned) {
        addBracket(sampler, at, twin, twinFine, centre, gradient, out);
      }
      if (secondRow > 0) {
        addBracket(
            sampler,
            sampler.second(at),
            fromY,
            fineFromY,
            centre,
            false,
            sampler.row(out, secondRow));
      }
      if (centred) {
        sampler.addTimesRemaining(at, centre, weight, out);
        if (secondRow > 0) {
          sampler.addTimesRemaining(at, centre, weight, sampler.row(out, secondRow));
        }
      }
      sampler.release(twinned ? share : leg);
    }

    private void addBracket(
        Sampler sampler, int at, int leg, int fine, int centre, boolean withGradient, int out) {
      int bracket = sampler.f(sampler.end(leg), fine);
      if (level > 0) {
        sampler.subtract(bracket, sampler.row(fine, coarseRow));
      } else if (centred) {
        sampler.subtractValues(bracket, centre);
      }
      sampler.integrands().addOfF(at, leg, bracket, withGradient, out);
    }
  }

  /** D_l at the top. Its centre is a typical value of f, which the samples of a block share. */
  private static final class Level extends Difference {
    private final int legDraws;

    Level(Model model, int level, List<Mean> estimate) {
      super(model, level, estimate, false);
      this.legDraws = 1 + model.dynamics().drawsPerPath() + model.secondPointDraws();
    }

    @Override
    public double preparationDraws() {
      return !centred ? 0 : legDraws + (estimate.isEmpty() ? 0 : estimate.get(0).draws());
    }

    @Override
    public void prepare(Sampler sampler, int at) {
      if (centred) {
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
      super(model, level, estimate, true);
    }

    @Override
    int atStart(Sampler sampler, int at, int weight, int out) {
      int here = sampler.sumOfMeans(estimate, at);
      int f = sampler.f(at, here);
      sampler.addRows(here, coarseRow, weight, out);
      sampler.addRows(f, rows() - coarseRow, weight, sampler.row(out, coarseRow));
      return f;
    }
  }
}

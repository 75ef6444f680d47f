package mlp.internal.transform.guide.guess;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import mlp.internal.formula.Expression;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;

/**
 * A fit that the race may ask for. The guide's drift moves the paths, so it is repeated on them.
 */
public record TableCandidate(Fitter fitter, boolean isRequired) implements Candidate {
  public static final Words WORDS =
      new Words("the guide", "fitting the guide", "the guide found no usable guess", "guide");

  private static final int MOST_ROUNDS = 4;

  /** Measured: the paths mostly settle in so many. */
  private static final double USUAL_ROUNDS = 2;

  /** Programs and tiles, as for the fit on paths. */
  private static final double FIXED_BYTES = 24 << 20;

  private static final Fitter.Plan NOTHING = new Fitter.Plan(0, 1, 0, 0, 0, 0);

  @Override
  public Words words() {
    return WORDS;
  }

  @Override
  public boolean leavesError() {
    return true;
  }

  private Fitter.Plan plan(Model model) {
    try {
      return Objects.requireNonNullElse(fitter.plan(model), NOTHING);
    } catch (UnsupportedFormula inASlope) {
      return NOTHING;
    }
  }

  @Override
  public boolean suits(Model model) {
    return plan(model).paths() > 0;
  }

  @Override
  public double work(Model model) {
    return (model.traits().readsGradient() ? USUAL_ROUNDS : 1) * plan(model).work();
  }

  @Override
  public double stepWork(Model model) {
    return plan(model).stepWork();
  }

  @Override
  public double draws(Model model) {
    return Cloud.draws(model, plan(model).paths());
  }

  /** Two clouds and the points of all the times of one, and the tables in several forms. */
  @Override
  public double bytes(Model model) {
    Fitter.Plan plan = plan(model);
    return FIXED_BYTES
        + 4 * Cloud.bytes(model, plan.paths())
        + 5 * plan.tableBytes()
        + plan.otherBytes();
  }

  @Override
  public double outputBytes(Model model) {
    return Math.max(Candidate.super.outputBytes(model), plan(model).tableBytes());
  }

  @Override
  public String key() {
    return fitter.key();
  }

  @Override
  public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
    try {
      Fitter.Plan plan = plan(model);
      return plan.paths() == 0 ? new byte[0] : settle(model, plan, kernel, checkCancelled);
    } catch (UnsupportedFormula inASlope) {
      return new byte[0];
    }
  }

  private byte[] settle(Model model, Fitter.Plan plan, Kernel kernel, Runnable checkCancelled) {
    Cloud cloud = new Cloud(model, kernel, plan.paths(), plan.widest(), null);
    Fitter.Draft draft = null;
    Supplier<byte[]> best = () -> new byte[0];
    for (int round = 1; round <= MOST_ROUNDS; round++) {
      Fitter.Draft found = fitter.fit(cloud, draft, checkCancelled);
      if (found == null) {
        break;
      }
      ErrorEquation equation = equationOn(cloud, found);
      if (!Arrays.stream(equation.rewriting().back().offsets()).allMatch(Double::isFinite)) {
        break;
      }
      Expression drift = equation.drift();
      Cloud guided =
          drift == null ? cloud : new Cloud(model, kernel, plan.paths(), plan.widest(), drift);
      best = () -> bytesOn(guided, found);
      if (drift == null || fitter.isSettled(found, cloud, guided)) {
        break;
      }
      draft = found;
      cloud = guided;
    }
    return best.get();
  }

  /** The kinks of f are measured on the cloud. */
  private static ErrorEquation equationOn(Cloud cloud, Fitter.Draft draft) {
    Kinks kinks = Kinks.after(draft.widths(), cloud);
    return new ErrorEquation(
        cloud.model, draft.shape().guess(cloud.model, draft.tables(), kinks), kinks);
  }

  private byte[] bytesOn(Cloud cloud, Fitter.Draft draft) {
    ErrorEquation equation = equationOn(cloud, draft);
    return Tabled.bytes(
        fitter.shapes().indexOf(draft.shape()),
        draft.tables(),
        equation.widths(),
        fitter.plots(draft, equation.guess(), cloud),
        Cloud.draws(cloud.model, cloud.paths));
  }

  @Override
  public Transform read(byte[] prepared) {
    return Tabled.read(fitter, prepared);
  }
}

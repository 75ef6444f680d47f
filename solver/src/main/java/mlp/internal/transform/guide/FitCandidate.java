package mlp.internal.transform.guide;

import java.util.Arrays;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;
import mlp.internal.transform.guide.guess.TableCandidate;

/**
 * A fit that the race may ask for.
 *
 * @param enriched asks for more features than f and g name, or else for finer cells; without
 *     either, there is no guess
 */
record FitCandidate(boolean enriched, boolean isRequired) implements Candidate {

  /** Tuned: a smaller budget asks for a quick answer, and seldom affords a second fit's paths. */
  private static final double ENRICHED_BUDGET = 5e7;

  @Override
  public Words words() {
    return TableCandidate.WORDS;
  }

  @Override
  public boolean leavesError() {
    return true;
  }

  /** A guess with a flux through such a wall would add bias. */
  static boolean meetsMirror(Model model) {
    Boundary walls = model.operator().boundary();
    return walls != null && walls.reflecting() != null;
  }

  /** The fit leaves jumps out and takes y = x, which makes a poor guess and no bias. */
  @Override
  public boolean suits(Model model) {
    return !meetsMirror(model);
  }

  @Override
  public double work(Model model) {
    return FitWork.of(model, enriched).fit();
  }

  @Override
  public double stepWork(Model model) {
    return FitWork.of(model, enriched).step();
  }

  @Override
  public double draws(Model model) {
    return Math.max(Fitting.mostDraws(model), enriched ? ENRICHED_BUDGET : 0);
  }

  @Override
  public double bytes(Model model) {
    return FitMemory.bytes(model, enriched);
  }

  @Override
  public String key() {
    return "fit " + Fit.VERSION + (enriched ? ", enriched" : "");
  }

  @Override
  public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
    try {
      Fit fit = new Fitting(model, enriched, kernel, checkCancelled).run();
      return fit != null
              && Arrays.stream(fit.compile(model).back().offsets()).allMatch(Double::isFinite)
          ? fit.bytes()
          : new byte[0];
    } catch (UnsupportedFormula inTheSlopesOfF) {
      return new byte[0];
    }
  }

  @Override
  public Transform read(byte[] prepared) {
    return Fit.read(prepared);
  }
}

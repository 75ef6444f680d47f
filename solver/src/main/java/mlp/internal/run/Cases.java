package mlp.internal.run;

import java.util.List;
import mlp.internal.cache.Fingerprints;
import mlp.internal.difference.Wanted;
import mlp.internal.estimate.ClassicRun;
import mlp.internal.estimate.ReferenceErrors;
import mlp.internal.estimate.Transforms;
import mlp.internal.exercise.Bracketing;
import mlp.internal.formula.Node;
import mlp.internal.model.Description;
import mlp.internal.model.Names;
import mlp.internal.model.Traits;
import mlp.internal.probe.EventProbe;
import mlp.internal.probe.WeightProbe;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Fingerprint;
import mlp.internal.spec.Input;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ReferenceSpec;
import mlp.internal.spec.SpecException;

/** What can be said of a case before any work. */
public final class Cases {

  private Cases() {}

  /**
   * Throws {@link SpecException} for whatever would keep the case from running.
   *
   * @param bytesPerThread {@link Long#MAX_VALUE} if the heaps of the run are unknown
   */
  public static void check(CaseSpec spec, long bytesPerThread) {
    Problem problem = checked(spec, "", bytesPerThread);
    ReferenceSpec reference = spec.reference();
    if (reference != null) {
      ReferenceErrors.check(spec, problem.model(), reference);
      if (reference.method() != null) {
        checked(spec.solvedBy(reference.method()), "reference.", bytesPerThread);
      }
    }
  }

  /** The problem and its seed: cases that have it in common can share samples. */
  public static Fingerprint identity(CaseSpec spec) {
    return Fingerprints.identity(spec);
  }

  /** All that decides the answers. */
  public static Fingerprint fingerprint(CaseSpec spec) {
    return Fingerprints.whole(spec);
  }

  /** The equation as it was understood, in lines. */
  public static List<String> describe(CaseSpec spec) {
    return Description.of(spec, Problem.understood(spec));
  }

  /** The value of a formula that holds only constants and parameters. */
  public static double number(String key, String formula, EquationSpec equation) {
    Node value = Names.constants(equation).read(key, new Input.Formula(formula));
    if (!value.isScalar() || !Double.isFinite(value.value(0))) {
      throw new SpecException(key, "must give one finite number");
    }
    return value.value(0);
  }

  private static Problem checked(CaseSpec spec, String prefix, long bytesPerThread) {
    String section = prefix + "method.";
    MethodSpec method = spec.method();
    if (method.isClassic() && method.levels() == null) {
      throw new SpecException(
          section + "levels", "the classic scheme needs it, such as levels = 4");
    }
    method.values().check(prefix);
    spec.process().values().check("");
    Problem problem = Problem.unexamined(spec);
    if (method.scheme() == MethodSpec.Scheme.COUPLED
        && Integer.valueOf(1).equals(method.samples())
        && problem.model().traits().nonlinearity() == Traits.Nonlinearity.GENERAL) {
      throw new SpecException(
          section + "samples",
          "must be at least 2 unless f is an affine formula of u and du, or the noise inside f"
              + " would never shrink; remove it to let the pilot choose");
    }
    if (problem.model().known() == null && method.scheme() == MethodSpec.Scheme.CLASSIC) {
      double draws = new ClassicRun(problem).draws();
      if (draws > method.maxDraws()) {
        throw new SpecException(
            section + "levels",
            "the job takes "
                + Figures.rough(draws)
                + " draws, above the limit of max_draws = "
                + Figures.rough(method.maxDraws())
                + "; lower levels or samples, or raise max_draws");
      }
    }
    Wanted.of(spec);
    Transforms.FAMILIES.forEach(family -> family.check(problem.model(), section));
    MemoryCheck.ofSampling(problem, section, bytesPerThread);
    if (bytesPerThread < Long.MAX_VALUE) {
      MemoryCheck.ofPreparation(problem.model(), section, Heap.OF_THIS_JVM);
    }
    WeightProbe.check(problem.model());
    EventProbe.check(problem.model());
    if (Bracketing.takes(problem.model())) {
      Bracketing.check(problem.model());
    }
    return problem;
  }
}

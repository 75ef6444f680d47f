package mlp.internal.model;

import java.io.Serializable;
import java.util.Objects;
import java.util.stream.Stream;
import mlp.Pde;
import mlp.internal.operator.Differentiability;
import mlp.internal.operator.PartialWeight;
import mlp.internal.path.PathCompiler;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * The form of the gradient that a case gets.
 *
 * @param reason why there is none, or empty
 * @param displaced whether the weight stands in for the pathwise form, under a transform
 */
public record GradientChoice(GradientForm form, String reason, boolean displaced) {
  private GradientChoice(GradientForm form, String reason) {
    this(form, reason, false);
  }

  GradientChoice forRough(boolean rough) {
    return form == GradientForm.PATHWISE || displaced
        ? new GradientChoice(rough ? GradientForm.WEIGHT : GradientForm.PATHWISE, reason, rough)
        : this;
  }

  /** What has been learned of a case by trying it. */
  public record Findings(boolean steepG, boolean weightFails) implements Serializable {
    public static final Findings NONE = new Findings(false, false);
  }

  /** Throws {@link SpecException} if a gradient is needed and cannot be had. */
  static GradientChoice of(
      CaseSpec spec,
      PathCompiler paths,
      Traits traits,
      @Nullable String roughEvents,
      Findings findings) {
    MethodSpec method = spec.method();
    Differentiability process = paths.differentiability();
    boolean free = method.gradient() == MethodSpec.Gradient.AUTO;
    String roughG =
        findings.steepG()
            ? "samples of g's slope miss much of its change"
            : traits.roughness() != null ? traits.roughness() : roughEvents;
    boolean pathwise =
        free
            ? !method.isClassic() && roughG == null
            : method.gradient() == MethodSpec.Gradient.PATHWISE;
    if (pathwise && roughEvents != null) {
      throw Key.GRADIENT.error(
          "\"pathwise\" would miss much of the gradient, since " + roughEvents);
    }
    if (pathwise
        && spec.equation().code() != null
        && !(spec.equation().code() instanceof Pde.Differentiable)) {
      throw Key.GRADIENT.error("\"pathwise\" needs code that implements Pde.Differentiable");
    }
    GradientChoice weighted =
        new GradientChoice(pathwise ? GradientForm.PATHWISE : GradientForm.WEIGHT, "");
    if (traits.readsGradient()) {
      if (process.noWeight() != null) {
        throw Key.SIGMA.error(gradientNeeded(process.noWeight()));
      }
      return weighted;
    }
    // With given steps the weight is tried first, since it may never meet a 0.
    boolean mayFail = paths.hasGivenSteps() ? findings.weightFails() : process.weightRisk() != null;
    String noWeight =
        process.noWeight() == null && mayFail ? process.weightRisk() : process.noWeight();
    if (noWeight == null && !(process.heavyWeight() && paths.isAutomatic())) {
      return weighted;
    }
    String noPath =
        Stream.of(
                process.noPullback(),
                method.isClassic() ? "the classic scheme has the weight alone" : null,
                pathwise ? null : free ? roughG : "method.gradient asks for the weight",
                traits.roughnessOfF(),
                spec.process().has(Key.SECOND_POINT) ? "f reads a second point" : null)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (noPath == null) {
      return new GradientChoice(GradientForm.THROUGH_F, "");
    }
    PartialWeight partial = process.partial();
    if (noWeight == null) {
      return weighted;
    } else if (partial != null && partial.holdsBetweenDates() && !mayFail) {
      return new GradientChoice(GradientForm.WEIGHT, "");
    }
    String reason =
        noWeight.equals(noPath)
            ? noWeight
            : noWeight
                + ", so it has no weight, and "
                + noPath
                + ", so it cannot be taken along the paths";
    if (method.gradientTolerance() != null) {
      throw Key.GRADIENT_TOLERANCE.error("there is no gradient: " + reason);
    }
    return new GradientChoice(GradientForm.NONE, reason);
  }

  public static String gradientNeeded(String obstacle) {
    return "f reads the gradient, which needs noise in every direction, but "
        + obstacle
        + "; keep sigma away from 0, or move a term that is linear in du into the drift";
  }
}

package mlp.internal.series;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import mlp.internal.guide.Fit;
import mlp.internal.guide.Guide;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.path.Resolution;
import mlp.internal.probe.Steepness;
import mlp.internal.probe.TailProbe;
import mlp.internal.probe.TailSurvey;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Fingerprint;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * An equation to be sampled: a case, or the equation for the error of a guess at it. It compiles
 * itself where it is first needed, and travels to executors as its text.
 */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 2;

  /** Fourth powers of samples between 2^±200 stay within a double's range. */
  private static final int SAFE_EXPONENT = 200;

  private final CaseSpec spec;
  private final GradientChoice.Findings findings;
  private final @Nullable Fit fit;
  private int scaleExponent;
  private transient @Nullable Map<Resolution, Model> models;
  private transient @Nullable TailSurvey survey;

  private Problem(CaseSpec spec, GradientChoice.Findings findings, @Nullable Fit fit) {
    this.spec = spec;
    this.findings = findings;
    this.fit = fit;
  }

  /**
   * It evaluates f and g, to settle the gradient's form and the scale, so the case must fit in
   * memory.
   */
  public static Problem of(CaseSpec spec) {
    return examined(spec, false);
  }

  /** For checks and sizes only: it evaluates nothing. */
  public static Problem unexamined(CaseSpec spec) {
    return new Problem(spec, GradientChoice.Findings.NONE, null);
  }

  /** The same case, after its weight has divided by 0. */
  public Problem withoutWeight() {
    return examined(spec, true);
  }

  /** The equation for the error of a guess. */
  public Problem guidedBy(Fit guess) {
    return new Problem(spec, findings, guess).scaled();
  }

  private static Problem examined(CaseSpec spec, boolean weightFails) {
    Problem problem = new Problem(spec, new GradientChoice.Findings(false, weightFails), null);
    Model model = problem.model();
    if (model.remaining() == 0) {
      return problem;
    }
    boolean free = spec.method().gradient() == MethodSpec.Gradient.AUTO;
    boolean steep = free && model.form().differentiatesG() && Steepness.hidesSlopes(model);
    return (steep
            ? new Problem(spec, new GradientChoice.Findings(true, weightFails), null)
            : problem)
        .scaled();
  }

  private Problem scaled() {
    int exponent = survey().exponent();
    if (Math.abs(exponent) > SAFE_EXPONENT) {
      scaleExponent = -exponent;
      models = null;
      survey = null;
    }
    return this;
  }

  public CaseSpec spec() {
    return spec;
  }

  public @Nullable Fit fit() {
    return fit;
  }

  public Model model() {
    return model(Resolution.GIVEN);
  }

  public Model model(Pairing pairing) {
    return model(new Resolution(pairing, 0));
  }

  public synchronized Model model(Resolution resolution) {
    if (models == null) {
      Model plain = Model.of(spec, findings);
      Model own = fit == null ? plain : Guide.equationOfError(plain, fit);
      models =
          new HashMap<>(Map.of(Resolution.GIVEN, own.scaledBy(Math.scalb(1.0, scaleExponent))));
    }
    return models.computeIfAbsent(
        resolution, Objects.requireNonNull(models.get(Resolution.GIVEN))::at);
  }

  /** What wider paths show of its tails, in the model's scale. */
  public synchronized TailSurvey survey() {
    if (survey == null) {
      survey = TailProbe.survey(model());
    }
    return survey;
  }

  /** What sets its samples apart from others of the same case, in a checkpoint. */
  public String name() {
    Model model = model();
    return (model.form() == GradientForm.THROUGH_F ? "through f" : model.form().label())
        + (model.traits().mayLeaveRange() ? ", guarded" : "")
        + (scaleExponent == 0 ? "" : ", times 2^" + scaleExponent)
        + (fit == null ? "" : ", guided by " + Fingerprint.of(fit.bytes()));
  }
}

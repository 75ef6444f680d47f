package mlp.internal.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mlp.internal.model.Discontinuities;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.path.Resolution;
import mlp.internal.probe.EventProbe;
import mlp.internal.probe.Steepness;
import mlp.internal.probe.Surveyor;
import mlp.internal.probe.TailSurvey;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.MethodSpec;
import mlp.internal.transform.Transform;
import org.jspecify.annotations.Nullable;

/**
 * An equation to be sampled: a case, and the transforms that rewrite it. It compiles itself where
 * it is first needed, and travels to executors as its text.
 */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 3;

  /** Fourth powers of samples between 2^±200 stay within a double's range. */
  private static final int SAFE_EXPONENT = 200;

  private final CaseSpec spec;
  private final GradientChoice.Findings findings;

  @SuppressWarnings("serial") // Always an immutable list of the JDK.
  private final List<Transform> transforms;

  /** The problem that this is a twin of, if any. */
  private @Nullable Problem origin;

  private int scaleExponent;

  /** The model before any transform, and unscaled. */
  private transient @Nullable Model stated;

  /** The model before each transform, for its twins. */
  private transient @Nullable List<Model> stages;

  private transient @Nullable Map<Resolution, Model> models;
  private transient @Nullable TailSurvey survey;
  private transient @Nullable Boolean flips;

  private Problem(CaseSpec spec, GradientChoice.Findings findings, List<Transform> transforms) {
    this.spec = spec;
    this.findings = findings;
    this.transforms = transforms;
  }

  /** It evaluates f and g, for the gradient's form and the scale, so it must fit in memory. */
  public static Problem of(CaseSpec spec) {
    return examined(spec, false).scaled();
  }

  /** For its description: the gradient has its form, but the tails are not probed for a scale. */
  public static Model understood(CaseSpec spec) {
    return examined(spec, false).model();
  }

  /** For checks and sizes only: it evaluates nothing. */
  public static Problem unexamined(CaseSpec spec) {
    return new Problem(spec, GradientChoice.Findings.NONE, List.of());
  }

  /** The same case, after its weight has divided by 0. */
  public Problem withoutWeight() {
    return examined(spec, true).scaled();
  }

  /** The same under more transforms. */
  public Problem under(Transform... next) {
    Problem made =
        new Problem(spec, findings, Stream.concat(transforms.stream(), Stream.of(next)).toList());
    made.stated = stated();
    return made.scaled();
  }

  private synchronized Model stated() {
    if (stated == null) {
      stated = Model.of(spec, findings);
    }
    return stated;
  }

  /** A twin: a case that differs a little, to be sampled in the same way. */
  public Problem near(CaseSpec other) {
    Problem twin = new Problem(other, findings, transforms);
    twin.origin = this;
    twin.scaleExponent = scaleExponent;
    return twin;
  }

  /** Thrown for the model of a twin that one of the transforms cannot follow. */
  public static final class LostTransform extends RuntimeException {
    private static final long serialVersionUID = 1;

    @SuppressWarnings("serial") // A transform is serializable.
    public final Transform transform;

    private LostTransform(Transform transform) {
      super(null, null, false, false);
      this.transform = transform;
    }
  }

  private static Problem examined(CaseSpec spec, boolean weightFails) {
    Problem problem = new Problem(spec, new GradientChoice.Findings(false, weightFails), List.of());
    Model model = problem.model();
    if (model.known() != null) {
      return problem;
    }
    boolean free = spec.method().gradient() == MethodSpec.Gradient.AUTO;
    boolean steep =
        free
            && model.form().differentiatesG()
            && (Steepness.hidesSlopes(problem.probed()) || EventProbe.areSteep(problem.probed()));
    return steep
        ? new Problem(spec, new GradientChoice.Findings(true, weightFails), List.of())
        : problem;
  }

  private Model probed() {
    return model().paths().hasGivenSteps() ? model(Resolution.PROBED) : model();
  }

  private Problem scaled() {
    int exponent = model().known() == null ? survey().exponent() : 0;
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

  public List<Transform> transforms() {
    return transforms;
  }

  public Model model() {
    return model(Resolution.GIVEN);
  }

  public Model model(Pairing pairing) {
    return model(new Resolution(pairing, 0));
  }

  public synchronized Model model(Resolution resolution) {
    if (models == null) {
      Model own = stated();
      for (int index = 0; index < transforms.size(); index++) {
        own = origin == null ? transforms.get(index).compile(own) : follow(origin, index, own);
      }
      models =
          new HashMap<>(Map.of(Resolution.GIVEN, own.scaledBy(Math.scalb(1.0, scaleExponent))));
    }
    return models.computeIfAbsent(
        resolution, Objects.requireNonNull(models.get(Resolution.GIVEN))::at);
  }

  private Model follow(Problem made, int index, Model twin) {
    Transform transform = transforms.get(index);
    return transform
        .follow(made.stage(index), twin)
        .map(next -> twin.rewritten(next.equation(), next.back()))
        .orElseThrow(() -> new LostTransform(transform));
  }

  private synchronized Model stage(int index) {
    if (stages == null) {
      stages = new ArrayList<>(List.of(stated()));
    }
    while (stages.size() <= index) {
      stages.add(transforms.get(stages.size() - 1).compile(stages.get(stages.size() - 1)));
    }
    return stages.get(index);
  }

  /** What wider paths show of its tails, in the model's scale. */
  public synchronized TailSurvey survey() {
    if (survey == null) {
      Optional<TailSurvey> known =
          transforms.isEmpty()
              ? Optional.empty()
              : transforms.get(transforms.size() - 1).survey(model());
      survey = known.orElseGet(() -> Surveyor.survey(probed()));
    }
    return survey;
  }

  /** Says whether a finer time step can change a sample by as much as samples differ. */
  public synchronized boolean stepsFlipOutcomes() {
    if (flips == null) {
      flips = model().hasAutomaticSteps() && (findings.steepG() || Discontinuities.exist(model()));
    }
    return flips;
  }

  /** What sets its samples apart from others of the same case, in a checkpoint. */
  public String name() {
    Model model = model();
    return (model.form() == GradientForm.THROUGH_F ? "through f" : model.form().label())
        + (model.traits().mayLeaveRange() ? ", guarded" : "")
        + (scaleExponent == 0 ? "" : ", times 2^" + scaleExponent)
        + (model.paths().streamVersion() > 2 ? ", stream " + model.paths().streamVersion() : "")
        + (model.thinsGradient() ? ", thinned" : "")
        + (model.windows().changeSamples() ? ", windows" : "")
        + transforms.stream().map(each -> ", " + each.name()).collect(Collectors.joining());
  }
}

package mlp.internal.plan;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;
import mlp.internal.model.Model;
import mlp.internal.process.Pairing;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/** A case that compiles itself where it is first needed. It travels to executors as its text. */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1;

  private final CaseSpec spec;
  private boolean steep;
  private transient @Nullable Map<Pairing, Model> models;

  private Problem(CaseSpec spec) {
    this.spec = spec;
  }

  /** It evaluates g to settle the form of the gradient, so the case must fit in memory. */
  public static Problem of(CaseSpec spec) {
    Problem problem = new Problem(spec);
    Model model = problem.model();
    boolean free = spec.method().gradient() == MethodSpec.Gradient.AUTO;
    if (free && model.pathwise() && model.remaining() > 0 && Steepness.hidesSlopes(model)) {
      problem.steep = true;
      problem.models = null;
    }
    return problem;
  }

  /** For checks and sizes only: it evaluates nothing. */
  public static Problem unexamined(CaseSpec spec) {
    return new Problem(spec);
  }

  public CaseSpec spec() {
    return spec;
  }

  public Model model() {
    return model(Pairing.NONE);
  }

  public synchronized Model model(Pairing pairing) {
    if (models == null) {
      models = new EnumMap<>(Pairing.class);
    }
    return models.computeIfAbsent(
        pairing, p -> steep ? Model.of(spec, p).inWeightForm() : Model.of(spec, p));
  }
}

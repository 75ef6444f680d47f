package mlp.internal.plan;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;
import mlp.internal.model.Model;
import mlp.internal.process.Pairing;
import mlp.internal.spec.CaseSpec;
import org.jspecify.annotations.Nullable;

/** A case that compiles itself where it is first needed. It travels to executors as its text. */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1;

  private final CaseSpec spec;
  private transient @Nullable Map<Pairing, Model> models;

  public Problem(CaseSpec spec) {
    this.spec = spec;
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
    return models.computeIfAbsent(pairing, p -> Model.of(spec, p));
  }
}

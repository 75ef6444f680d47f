package mlp.internal.transform.importance;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mlp.internal.kernel.Elementary;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.operator.Tilt;
import mlp.internal.probe.TailSurvey;
import mlp.internal.probe.TiltSearch;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.transform.Transform;

/** The same equation, on paths from the law that a search has found. */
record Tilted(byte[] found, String version) implements Transform {
  private record Weighted(Mixture law, double[] centres) implements Tilt {
    @Override
    public Lean pick(double uniform) {
      return law.pick(uniform);
    }

    @Override
    public double weight(double[] latent, double part) {
      return Elementary.exp(law.logWeight(latent, part));
    }

    @Override
    public double centre(int unknown) {
      return centres[unknown];
    }

    @Override
    public double work() {
      return law.parts().stream().mapToInt(part -> 1 + part.lean().work()).sum();
    }
  }

  @Override
  public Rewriting apply(Model model) {
    TiltSearch.Found read = FoundBytes.read(found, model.paths().latent(), 1);
    Semilinear equation = model.equation();
    // The equation stays as it is, and so does all that is known of it.
    Set<Property> properties = EnumSet.of(Property.WEIGHTED);
    properties.addAll(equation.properties());
    return new Rewriting(
        new Semilinear(
            equation.operator().under(new Weighted(read.law(), read.centres())),
            equation.formulas(),
            properties),
        WayBack.NONE);
  }

  @Override
  public Optional<Rewriting> follow(Model made, Model twin) {
    Latent own = made.paths().latent();
    Latent other = twin.paths().latent();
    return own.size() == other.size() && own.pieces() == other.pieces()
        ? Optional.of(apply(twin))
        : Optional.empty();
  }

  @Override
  public MethodSpec turnedOff(MethodSpec method) {
    return method.with(Key.IMPORTANCE, MethodSpec.Importance.OFF);
  }

  @Override
  public Optional<TailSurvey> survey(Model model) {
    return Optional.of(FoundBytes.read(found, model.paths().latent(), model.scale()).survey());
  }

  @Override
  public String name() {
    return version + " " + Integer.toHexString(Arrays.hashCode(found));
  }

  @Override
  public List<String> methods() {
    return List.of("importance");
  }

  @Override
  public long draws() {
    return FoundBytes.draws(found);
  }
}

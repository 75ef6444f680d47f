package mlp.internal.transform.linear;

import java.util.List;
import java.util.Optional;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.model.WayBack;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.Transform;

/**
 * The linear part of f goes into the paths. Where that leaves nothing which reads the solution, it
 * always does. Otherwise it may part terms that nearly cancel, as in u − u³, so it joins the race.
 */
public final class LinearPart implements Family {

  @Override
  public void check(Model model, String section) {}

  @Override
  public Optional<Transform> always(Model model) {
    Split whole = hasFormulas(model) ? Split.of(model, true) : null;
    Split taken = whole != null && whole.isPlainGain() ? whole : Split.of(model, false);
    return taken.changesAnything()
        ? Optional.of(new IntoPaths(taken.equals(whole), taken.changesF()))
        : Optional.empty();
  }

  @Override
  public List<Candidate> candidates(Model model) {
    if (model.spec().method().isClassic() || !hasFormulas(model)) {
      return List.of();
    }
    Split split = Split.of(model, true);
    return !split.isPlainGain() && split.takesSlope()
        ? List.of(new IntoPaths(true, true))
        : List.of();
  }

  /** Of a model with formulas; empty if that would change nothing. */
  public static Optional<Transform> whole(Model model) {
    Split split = Split.of(model, true);
    return split.changesAnything()
        ? Optional.of(new IntoPaths(true, split.changesF()))
        : Optional.empty();
  }

  private static boolean hasFormulas(Model model) {
    return model.spec().equation().code() == null;
  }

  /** Older answers do not name it among their methods, so they are made anew from their blocks. */
  @Override
  public Optional<String> version() {
    return Optional.of("linear part 2");
  }

  /** There is nothing to prepare, so it is its own candidate. */
  private record IntoPaths(boolean takesF, boolean changesF) implements Transform, Candidate {
    @Override
    public Rewriting apply(Model model) {
      return new Rewriting(Split.of(model, takesF).equation(), WayBack.NONE);
    }

    @Override
    public String name() {
      return takesF ? "linear part" : "simplest law";
    }

    @Override
    public List<String> methods() {
      return changesF ? List.of("linear_part") : List.of();
    }

    @Override
    public long draws() {
      return 0;
    }

    @Override
    public Words words() {
      return new Words(
          "the linear part of f in the paths", "splitting f", "f has no linear part", "scheme");
    }

    @Override
    public double work(Model model) {
      return 0;
    }

    @Override
    public double draws(Model model) {
      return 0;
    }

    @Override
    public double bytes(Model model) {
      return 0;
    }

    @Override
    public boolean isRequired() {
      return false;
    }

    @Override
    public String key() {
      return name();
    }

    @Override
    public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
      return new byte[1];
    }

    @Override
    public Transform read(byte[] prepared) {
      return this;
    }
  }
}

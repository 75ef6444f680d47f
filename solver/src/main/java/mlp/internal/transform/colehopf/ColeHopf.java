package mlp.internal.transform.colehopf;

import java.util.List;
import java.util.Optional;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.probe.Surveyor;
import mlp.internal.spec.Bytes;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Family;
import mlp.internal.transform.Transform;

/** Offers the {@link Exponential} of the solution itself, and takes that of each guess's error. */
public final class ColeHopf implements Family {
  /** Changes with anything that changes the samples. */
  static final int VERSION = 1;

  @Override
  public void check(Model model, String section) {
    if (model.spec().method().coleHopf() == MethodSpec.ColeHopf.ON) {
      String obstacle = QuadraticForm.of(model).obstacle();
      if (obstacle != null) {
        throw new SpecException(section + "cole_hopf", "cannot be \"on\": " + obstacle);
      }
    }
  }

  @Override
  public List<Candidate> candidates(Model model) {
    MethodSpec method = model.spec().method();
    boolean guessed =
        method.guide() != MethodSpec.Guide.AUTO && method.guide() != MethodSpec.Guide.OFF;
    return formOf(model).isEmpty()
        ? List.of()
        : List.of(new WithoutGuess(method.coleHopf() == MethodSpec.ColeHopf.ON && !guessed));
  }

  @Override
  public Optional<Transform> onError(Model model) {
    return formOf(model).map(form -> new Exponential(form.rate(), 0));
  }

  private static Optional<QuadraticForm> formOf(Model model) {
    return model.spec().method().coleHopf() == MethodSpec.ColeHopf.OFF
        ? Optional.empty()
        : Optional.of(QuadraticForm.of(model)).filter(form -> form.obstacle() == null);
  }

  @Override
  public Optional<String> version() {
    return Optional.of("Cole-Hopf " + VERSION);
  }

  private record WithoutGuess(boolean isRequired) implements Candidate {
    @Override
    public Words words() {
      return new Words(
          "the Cole-Hopf transform",
          "preparing the Cole-Hopf transform",
          "g has no typical value",
          "cole_hopf");
    }

    @Override
    public boolean linearises() {
      return true;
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
    public String key() {
      return "Cole-Hopf " + VERSION;
    }

    /** The shift is the median of g over some ordinary paths. */
    @Override
    public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
      double shift = Surveyor.typicalG(model)[0];
      return Double.isFinite(shift)
          ? new Bytes.Writer().number(QuadraticForm.of(model).rate()).number(shift).toArray()
          : new byte[0];
    }

    @Override
    public Transform read(byte[] prepared) {
      Bytes.Reader in = new Bytes.Reader(prepared);
      return new Exponential(in.number(), in.number());
    }
  }
}

package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import mlp.internal.answer.Answer;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Scope;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.ReferenceSpec;
import mlp.internal.spec.SpecException;

/** The L^p errors of the realisations against a reference, as in the paper's Theorem 1.1. */
public final class ReferenceErrors {
  private final Model model;
  private final List<Double> norms;

  /** The rows of the true estimate; NaN where the reference is silent. */
  private final double[] truth;

  /** For each row the largest error, and for each p the sum of (error / largest)^p. */
  private final double[] largest;

  private final double[][] sums;
  private int count;

  public ReferenceErrors(CaseSpec spec, Model model, ReferenceSpec reference) {
    this.model = model;
    this.norms = reference.norms();
    if (!norms.stream().allMatch(p -> p >= 2 && Double.isFinite(p))) {
      throw new SpecException("reference.norms", "each p must be a finite number, at least 2");
    }
    truth = new double[model.quantities().rows()];
    Arrays.fill(truth, Double.NaN);
    largest = new double[truth.length];
    sums = new double[norms.size()][truth.length];
    Scope scope = Names.constants(spec.equation());
    scope.bind("t", () -> scope.graph().constant(spec.t()));
    scope.bind("x", () -> scope.graph().vector(model.start()));
    int d = model.dimension();
    for (int k = 0; k < entries("reference.value", reference.value()); k++) {
      String key = Names.key(spec.equation(), "reference.value", k);
      if (scope.read(key, reference.value().get(k)).length() > 1) {
        throw new SpecException(key, "must be one number, not a vector");
      }
      truth[k] = Coefficients.read(scope, key, reference.value().get(k), 1)[0];
    }
    for (int k = 0; k < entries("reference.gradient", reference.gradient()); k++) {
      String key = Names.key(spec.equation(), "reference.gradient", k);
      double[] gradient = Coefficients.read(scope, key, reference.gradient().get(k), d);
      System.arraycopy(gradient, 0, truth, model.quantities().gradientRow(k), d);
    }
  }

  /** Throws {@link SpecException} if the reference is malformed. */
  public static void check(CaseSpec spec, Model model, ReferenceSpec reference) {
    new ReferenceErrors(spec, model, reference).add(row -> 0);
  }

  private int entries(String key, List<Input> given) {
    if (!given.isEmpty() && given.size() != model.unknowns()) {
      throw new SpecException(
          key, "needs one entry for each unknown, " + model.unknowns() + ", not " + given.size());
    }
    return given.size();
  }

  public void add(IntToDoubleFunction estimate) {
    count++;
    for (int row = 0; row < truth.length; row++) {
      double error = Math.abs(estimate.applyAsDouble(row) - truth[row]);
      double scale = Math.max(largest[row], error);
      for (int i = 0; i < sums.length && scale > 0; i++) {
        sums[i][row] *= StrictMath.pow(largest[row] / scale, norms.get(i));
        sums[i][row] += StrictMath.pow(error / scale, norms.get(i));
      }
      largest[row] = scale;
    }
  }

  public Answer.Accuracy accuracy(int unknown, boolean known) {
    List<Answer.Norm> errors = new ArrayList<>();
    for (int i = 0; i < norms.size(); i++) {
      double gradient = 0;
      for (int coordinate = 0; coordinate < model.dimension(); coordinate++) {
        gradient =
            Math.max(gradient, norm(i, model.quantities().gradientRow(unknown) + coordinate));
      }
      errors.add(
          new Answer.Norm(
              norms.get(i),
              known ? norm(i, unknown) : Double.NaN,
              known ? gradient * Math.sqrt(model.remaining()) : Double.NaN));
    }
    return new Answer.Accuracy(truth[unknown], errors);
  }

  private double norm(int i, int row) {
    return largest[row] * StrictMath.pow(sums[i][row] / count, 1 / norms.get(i));
  }
}

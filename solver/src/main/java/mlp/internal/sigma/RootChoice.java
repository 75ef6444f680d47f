package mlp.internal.sigma;

import java.text.Normalizer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;

/** Which R with RRᵀ = C a job gets. All give the same law, but other samples and another z. */
enum RootChoice {
  /** The symmetric root, by which z is defined. It has d factors whatever the rank. */
  SYMMETRIC,
  /** The symmetric root if C is positive definite, which keeps the samples of stream version 1. */
  SYMMETRIC_IF_DEFINITE,
  /** The Cholesky factor. */
  CHEAPEST;

  /** Up to this side, the symmetric root takes a fraction of a second. */
  private static final int SMALL_SIDE = 200;

  static RootChoice of(CaseSpec job, int side) {
    if (namesZ(job.equation())) {
      return SYMMETRIC;
    }
    return side <= SMALL_SIDE || job.method().isClassic() ? SYMMETRIC_IF_DEFINITE : CHEAPEST;
  }

  /**
   * By the text, since f cannot be parsed before the length of z is known. In a system any name
   * that starts with z counts: a false match costs only time.
   */
  private static boolean namesZ(EquationSpec equation) {
    Pattern z =
        Pattern.compile(
            "(?<![\\p{L}_])z" + (equation.unknowns().size() == 1 ? "(?![\\p{L}_])" : ""));
    return Stream.of(
            equation.f().stream(),
            equation.definitions().values().stream(),
            equation.parameters().values().stream().flatMap(RootChoice::formulas))
        .flatMap(texts -> texts)
        .anyMatch(text -> z.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC)).find());
  }

  private static Stream<String> formulas(Input input) {
    if (input instanceof Input.Formulas list) {
      return list.entries().stream();
    }
    return input instanceof Input.Formula formula ? Stream.of(formula.text()) : Stream.empty();
  }
}

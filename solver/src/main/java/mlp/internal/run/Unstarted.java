package mlp.internal.run;

import java.util.List;
import java.util.Objects;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.model.GradientForm;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Figures;

/** The answers of a case whose set-up took all of its {@code max_seconds}. */
final class Unstarted {
  private Unstarted() {}

  static List<Answer> answers(CaseSpec spec, double seconds, List<String> warnings) {
    String message =
        "max_seconds = "
            + Figures.of(Objects.requireNonNull(spec.method().maxSeconds()))
            + " ran out while the case was being set up, before any sample; raise"
            + " method.max_seconds";
    return spec.equation().unknowns().stream()
        .map(
            unknown ->
                new Answer(
                    unknown,
                    Status.TOLERANCE_NOT_MET,
                    message,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    null,
                    null,
                    null,
                    GradientForm.NONE.label(),
                    1,
                    0,
                    seconds,
                    "scalar",
                    "no sample was drawn",
                    List.of(),
                    new Answer.Caveats(warnings, false),
                    null,
                    List.of(),
                    List.of(),
                    null,
                    List.of()))
        .toList();
  }
}

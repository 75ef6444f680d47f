package mlp.app.internal.output.format;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.answer.Answer;

/** Curves along some features, as the guess and the exercise region have them. */
final class Curves {
  private Curves() {}

  static List<Fields> write(List<Answer.Curve> curves) {
    return curves.stream()
        .map(
            curve ->
                new Fields()
                    .with("feature", curve.feature() + 1)
                    .with("t", curve.t())
                    .with("positions", curve.positions())
                    .with("values", curve.values()))
        .toList();
  }

  /** The owner, which has this name in a result, lists the features too. */
  static List<Answer.Curve> read(Fields owner, String field, String name) {
    List<Answer.Curve> curves = new ArrayList<>();
    for (Fields curve : owner.objects(field)) {
      double[] positions = curve.numbersOrNull("positions");
      double[] values = curve.numbersOrNull("values");
      int feature = curve.smallCount("feature") - 1;
      if (positions == null
          || values == null
          || positions.length != values.length
          || feature < 0
          || feature >= owner.texts("features").size()) {
        throw new Fields.Mismatch("a curve of \"" + name + "\" is incomplete");
      }
      curves.add(new Answer.Curve(feature, curve.number("t"), positions, values));
    }
    return curves;
  }
}

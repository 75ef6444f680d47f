package mlp.app.internal.output.format;

import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** The fields that {@code [exercise]} adds to an entry of results.json. */
public final class BracketFormat {
  private BracketFormat() {}

  public static @Nullable Fields rule(Answer answer) {
    Answer.Rule rule = answer.rule();
    return rule == null
        ? null
        : new Fields()
            .with("gap", rule.gap())
            .with("steps", rule.steps())
            .with("features", rule.features())
            .with("region", Curves.write(rule.region()));
  }

  static Answer.@Nullable Bracket read(Fields entry) {
    Fields rule = entry.has("exercise") ? entry.object("exercise") : null;
    if (!entry.has("lower") && rule == null) {
      return null;
    }
    return new Answer.Bracket(
        entry.number("lower"),
        entry.number("upper"),
        rule == null
            ? null
            : new Answer.Rule(
                rule.number("gap"),
                rule.smallCount("steps"),
                rule.texts("features"),
                Curves.read(rule, "region", "exercise")));
  }
}

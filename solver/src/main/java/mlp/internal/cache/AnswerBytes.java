package mlp.internal.cache;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.spec.Bytes;

/** The answers of a case as they travel from executors and rest in checkpoints. */
public final class AnswerBytes {
  /** Stands before the sensitivities, where other bytes begin with the count of their answers. */
  private static final long WITH_SENSITIVITIES = -1;

  private AnswerBytes() {}

  public static byte[] write(List<Answer> answers) {
    Bytes.Writer out = new Bytes.Writer();
    if (answers.stream().anyMatch(answer -> !answer.sensitivities().isEmpty())) {
      out.integer(WITH_SENSITIVITIES)
          .list(answers, answer -> out.list(answer.sensitivities(), each -> write(each, out)));
    }
    out.list(answers, answer -> write(answer, out));
    // Later fields follow all the answers, where older bytes just end.
    answers.forEach(answer -> out.list(answer.methods(), out::text));
    answers.stream()
        .map(Answer::bracket)
        .filter(Objects::nonNull)
        .forEach(bracket -> write(bracket, out));
    return out.toArray();
  }

  public static List<Answer> read(byte[] bytes) {
    Bytes.Reader in = new Bytes.Reader(bytes);
    if (in.integer() != WITH_SENSITIVITIES) {
      return readAll(new Bytes.Reader(bytes));
    }
    Iterator<List<Answer.Sensitivity>> found =
        in.list(() -> in.list(() -> sensitivity(in))).iterator();
    return readAll(in).stream()
        .map(answer -> answer.withLater(answer.methods(), answer.bracket(), found.next()))
        .toList();
  }

  private static void write(Answer.Sensitivity each, Bytes.Writer out) {
    out.text(each.by()).number(each.value()).number(each.standardError()).number(each.errorBound());
  }

  private static Answer.Sensitivity sensitivity(Bytes.Reader in) {
    return new Answer.Sensitivity(in.text(), in.number(), in.number(), in.number());
  }

  private static List<Answer> readAll(Bytes.Reader in) {
    List<Answer> answers = in.list(() -> read(in));
    answers.replaceAll(
        answer ->
            answer.withLater(
                in.hasMore() ? in.list(in::text) : Answer.methodsShownBy(answer.reports()),
                null,
                List.of()));
    answers.replaceAll(
        answer ->
            in.hasMore() ? answer.withLater(answer.methods(), bracket(in), List.of()) : answer);
    return answers;
  }

  private static void write(Answer.Bracket bracket, Bytes.Writer out) {
    Answer.Rule rule = bracket.rule();
    out.number(bracket.lower()).number(bracket.upper()).integer(rule == null ? 0 : 1);
    if (rule != null) {
      out.number(rule.gap()).integer(rule.steps()).list(rule.features(), out::text);
      out.list(rule.region(), curve -> curve.write(out));
    }
  }

  private static Answer.Bracket bracket(Bytes.Reader in) {
    return new Answer.Bracket(
        in.number(),
        in.number(),
        in.integer() == 0
            ? null
            : new Answer.Rule(
                in.number(),
                (int) in.integer(),
                in.list(in::text),
                in.list(() -> Answer.Curve.read(in))));
  }

  private static void write(Answer answer, Bytes.Writer out) {
    out.text(answer.unknown()).text(answer.status().name()).optionalText(answer.message());
    out.number(answer.value()).number(answer.standardError()).number(answer.biasEstimate());
    out.number(answer.errorBound()).number(answer.timeStepBias()).numbers(answer.gradient());
    out.numbers(answer.gradientStandardError()).numbers(answer.gradientErrorBound());
    out.text(answer.gradientForm()).integer(answer.samples()).integer(answer.draws());
    out.number(answer.seconds()).text(answer.kernel()).optionalText(answer.kernelReason());
    out.list(
        answer.levels(),
        level -> {
          out.text(level.level()).integer(level.samples()).number(level.mean());
          out.number(level.variance()).integer(level.draws());
        });
    out.list(answer.warnings(), out::text);
    Answer.Accuracy accuracy = answer.accuracy();
    out.integer(accuracy == null ? 0 : 1);
    if (accuracy != null) {
      out.number(accuracy.referenceValue());
      out.list(accuracy.norms(), n -> out.number(n.p()).number(n.value()).number(n.gradient()));
    }
    Answer.Guided guide = answer.guide();
    out.integer(guide == null ? 0 : 1);
    if (guide != null) {
      out.list(guide.features(), out::text)
          .number(guide.guess())
          .number(guide.spreadWithout())
          .number(guide.spreadWith());
      out.list(guide.curves(), curve -> curve.write(out));
    }
  }

  private static Answer read(Bytes.Reader in) {
    return new Answer(
        in.text(),
        Status.valueOf(in.text()),
        in.optionalText(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.numbers(),
        in.numbers(),
        in.numbers(),
        in.text(),
        (int) in.integer(),
        in.integer(),
        in.number(),
        in.text(),
        in.optionalText(),
        in.list(
            () ->
                new Answer.Level(in.text(), in.integer(), in.number(), in.number(), in.integer())),
        Answer.Caveats.stored(in.list(in::text)),
        in.integer() == 0
            ? null
            : new Answer.Accuracy(
                in.number(), in.list(() -> new Answer.Norm(in.number(), in.number(), in.number()))),
        in.integer() == 0
            ? List.of()
            : List.of(
                new Answer.Guided(
                    in.list(in::text),
                    in.number(),
                    in.number(),
                    in.number(),
                    in.list(() -> Answer.Curve.read(in)))),
        List.of(),
        null,
        List.of());
  }
}

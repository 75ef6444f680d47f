package mlp.app.internal.output;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.internal.answer.Answer;

/** Made-up runs whose figures follow known laws. */
public final class Runs {
  static final String DESCRIPTION =
      "u_t + 1/2 Laplace(u) + f = 0 with u(T, x) = g\nf = -lambda * sum(du^2)\nd = 100, T = 1";

  private Runs() {}

  /** An answer that a test changes field by field. */
  static final class Draft {
    String unknown = "u";
    Status status = Status.OK;
    String message;
    double value = 4.590312345;
    double standardError = 3.04e-4;
    double bias = 2.2e-4;
    double timeStepBias = NaN;
    double[] gradient = {0.25, -0.5};
    long draws = 123_456_789;
    double seconds = 0.412;
    String kernelReason;
    List<String> warnings = List.of();
    List<String> methods = List.of();
    Answer.Accuracy accuracy;

    Draft ending(Status ending, String why) {
      status = ending;
      message = why;
      if (ending != Status.TOLERANCE_NOT_MET) {
        value = NaN;
        standardError = NaN;
        bias = NaN;
        gradient = null;
      }
      return this;
    }

    Answer answer() {
      double bound = 1.96 * standardError + bias;
      List<Answer.Level> levels = new ArrayList<>();
      levels.add(new Answer.Level("terminal", 250_000, 4.6, 0.02, 25_000_000));
      for (int l = 0; l < 5; l++) {
        levels.add(
            new Answer.Level(
                "" + l, 65_536 >> (3 * l), 0.02 * Math.pow(-0.3, l), 1e-3 / (1 << 4 * l), 1 << 24));
      }
      return new Answer(
          unknown,
          status,
          message,
          value,
          standardError,
          bias,
          bound,
          timeStepBias,
          gradient,
          filled(10 * standardError),
          Double.isNaN(bound) ? null : filled(10 * bound),
          "pathwise",
          4,
          draws,
          seconds,
          kernelReason == null ? "simd" : "scalar",
          kernelReason,
          levels,
          Answer.Caveats.stored(warnings),
          accuracy,
          List.of(),
          methods,
          null,
          List.of());
    }

    private double[] filled(double error) {
      return gradient == null
          ? null
          : IntStream.range(0, gradient.length).mapToDouble(i -> error).toArray();
    }
  }

  static Answer answer(Consumer<Draft> changes) {
    Draft draft = new Draft();
    changes.accept(draft);
    return draft.answer();
  }

  /** A map that keeps the order of its alternating keys and values. */
  static Map<String, Object> keys(Object... pairs) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      map.put((String) pairs[i], pairs[i + 1]);
    }
    return map;
  }

  static Entry entry(Map<String, Object> caseKeys, Consumer<Draft> changes) {
    return new Entry(caseKeys, 1, null, answer(changes));
  }

  static Results empty(long repeats) {
    return new Results(
        keys(
            "equation", keys("dimension", 100L, "horizon", 1.0, "f", "-lambda * sum(du^2)"),
            "at", keys("t", 0.0, "x", List.of(0.5, 1.5)),
            "method", keys("tolerance", 1e-3, "repeats", repeats, "seed", Long.MAX_VALUE)),
        DESCRIPTION);
  }

  static Results of(Entry... entries) {
    Results results = empty(1);
    List.of(entries).forEach(results::add);
    return results;
  }

  static Results single(Consumer<Draft> changes) {
    return of(entry(Map.of(), changes));
  }

  /**
   * Ten repeats at levels 1 to 4 for two seeds. One realisation makes c = 100^n draws in sqrt(c) /
   * 1000 seconds. At the worse point the L2 error is c^(-1/2) for seed 1 and c^(-1/4) for seed 2;
   * the gradient's is c^(-1/8).
   */
  static Results convergence() {
    Results results = empty(10);
    for (long n = 1; n <= 4; n++) {
      for (long seed = 1; seed <= 2; seed++) {
        for (int point = 1; point <= 2; point++) {
          double count = Math.pow(100, n);
          double error = Math.pow(count, -0.5 / seed) * (point == 1 + n % 2 ? 1 : 0.3);
          Draft draft = new Draft();
          draft.value = 1 + error;
          draft.standardError = error / 3;
          draft.bias = NaN;
          draft.draws = Math.round(10 * count);
          draft.seconds = Math.sqrt(count) / 100;
          draft.accuracy =
              new Answer.Accuracy(
                  1,
                  List.of(
                      new Answer.Norm(2, error, Math.pow(count, -0.125)),
                      new Answer.Norm(4, 1.5 * error, NaN)));
          results.add(
              new Entry(
                  keys("method.levels", n, "method.seed", seed), point, null, draft.answer()));
        }
      }
    }
    return results;
  }

  /** Draws grow as d^1.5 and seconds as d, until the budget stops the last case. */
  static Results dimensions() {
    Results results = empty(1);
    for (long d : new long[] {4, 16, 64, 256, 1024}) {
      Draft draft = new Draft();
      draft.draws = Math.round(Math.pow(Math.min(d, 256), 1.5));
      draft.seconds = d / 100.0;
      if (d > 256) {
        draft.ending(Status.TOLERANCE_NOT_MET, "the budget ran out");
      }
      results.add(new Entry(keys("equation.dimension", d), 1, null, draft.answer()));
    }
    return results;
  }

  static Results grid(int columns, int rows, long layers, int dimension) {
    Results results = Runs.empty(1);
    for (int cell = 0; cell < columns * rows; cell++) {
      for (long layer = 1; layer <= layers; layer++) {
        double a = 0.25 * (cell % columns);
        double b = 0.5 * (cell / columns + 1);
        double value = layer * Math.sin(8 * a / columns) / (1 + b / rows) + layer;
        results.add(
            entry(
                keys("parameters.a", a, "parameters.b", b, "method.seed", layer),
                draft -> {
                  draft.value = value;
                  draft.standardError = 0.01;
                  draft.gradient = new Random(1).doubles(dimension).toArray();
                }));
      }
    }
    return results;
  }

  /** Closes the results, and reads what they print with a strict parser. */
  static JsonNode json(Results results) {
    try (results) {
      return parse(printed(results::printJson));
    }
  }

  static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }

  /** One point for each label, with a negative key and a negative value. */
  static Results awkward(List<String> labels) {
    Results results = empty(1);
    for (int i = 0; i < labels.size(); i++) {
      Answer answer = answer(draft -> draft.value = -1.5e-7);
      results.add(new Entry(keys("parameters.a", -2.5), i + 1, labels.get(i), answer));
    }
    return results;
  }

  public static String printed(Consumer<PrintStream> printer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    printer.accept(new PrintStream(bytes, true, UTF_8));
    return bytes.toString(UTF_8);
  }
}

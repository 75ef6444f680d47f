package mlp.app.internal.job;

import java.util.List;
import mlp.app.internal.table.Shape;
import mlp.internal.spec.Input;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;

/** Reads [process]. */
final class ProcessReader {
  private static final String DRIFT = "process.drift";
  private static final String RATE = "process.rate";
  private static final String MEAN = "process.mean";
  private static final String STEPS = "process.steps";
  private static final String CORRELATION = "process.correlation";

  private final Reading reading;
  private final Inputs inputs;
  private final int d;
  private final ProcessSpec.Type type;

  ProcessReader(Reading reading, Inputs inputs, int d) {
    this.reading = reading;
    this.inputs = inputs;
    this.d = d;
    this.type = reading.choice("process.type", ProcessSpec.DEFAULT.type());
  }

  static List<String> keysUnusedBy(ProcessSpec.Type type) {
    return switch (type) {
      case BROWNIAN, GEOMETRIC -> List.of(RATE, MEAN, STEPS);
      case ORNSTEIN_UHLENBECK -> List.of(DRIFT, STEPS);
      case EULER -> List.of(RATE, MEAN);
    };
  }

  ProcessSpec read() {
    for (String key : keysUnusedBy(type)) {
      String advice =
          switch (key) {
            case DRIFT -> "its drift is rate * (mean - x)";
            case STEPS -> "it is sampled exactly; only type = \"euler\" takes steps";
            default -> "remove it, or write type = \"ornstein-uhlenbeck\"";
          };
      reading.refuse(key, "is not a key of the " + Reading.spelling(type) + " process; " + advice);
    }
    ProcessSpec standard = ProcessSpec.DEFAULT;
    Input drift = coefficient(DRIFT, standard.drift(), Shape.VECTOR);
    Input sigma = coefficient("process.sigma", standard.sigma(), Shape.VECTOR_OR_MATRIX);
    Value correlation = reading.optional(CORRELATION);
    return new ProcessSpec(
        type,
        drift,
        sigma,
        correlation == null ? null : inputs.read(CORRELATION, correlation, Shape.MATRIX, d),
        coefficient(RATE, standard.rate(), Shape.VECTOR),
        coefficient(MEAN, standard.mean(), Shape.VECTOR),
        type == ProcessSpec.Type.EULER
            ? reading.or(STEPS, (long) standard.steps()).count(STEPS, Limits.EULER_STEPS)
            : standard.steps());
  }

  private Input coefficient(String key, Input standard, Shape shape) {
    return keysUnusedBy(type).contains(key)
        ? standard
        : inputs.read(key, reading.or(key, ((Input.Scalar) standard).value()), shape, d);
  }
}

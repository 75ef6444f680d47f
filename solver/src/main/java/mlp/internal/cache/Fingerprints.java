package mlp.internal.cache;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import mlp.Pde;
import mlp.internal.model.Model;
import mlp.internal.spec.Bytes;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Fingerprint;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.ReferenceSpec;
import org.jspecify.annotations.Nullable;

/** The names of a case in a checkpoint. Changing what they hash orphans stored work. */
public final class Fingerprints {
  /**
   * The keys that the first release hashed by position. Any other is hashed by name, if it is set.
   */
  private static final Set<Key> POSITIONAL =
      EnumSet.of(
          Key.TYPE,
          Key.STEPS,
          Key.DRIFT,
          Key.SIGMA,
          Key.RATE,
          Key.MEAN,
          Key.CORRELATION,
          Key.SCHEME,
          Key.GRADIENT,
          Key.TOLERANCE,
          Key.RELATIVE_TOLERANCE,
          Key.GRADIENT_TOLERANCE,
          Key.LEVELS,
          Key.SAMPLES,
          Key.MAX_SECONDS,
          Key.REPEATS,
          Key.SEED,
          Key.MAX_DRAWS);

  private final Bytes.Writer out = new Bytes.Writer();

  private Fingerprints() {}

  /** All that decides what the case's samples are, but for the scheme. */
  public static Fingerprint identity(CaseSpec spec) {
    Fingerprints hash = new Fingerprints();
    hash.equation(spec.equation());
    ProcessSpec process = spec.process();
    Integer steps = spec.steps();
    int unset = process.type() == ProcessSpec.Type.EULER ? 0 : ProcessSpec.CLASSIC_STEPS;
    hash.out.text(process.type().name()).integer(steps == null ? unset : steps);
    for (Key key : List.of(Key.DRIFT, Key.SIGMA, Key.RATE, Key.MEAN, Key.CORRELATION)) {
      hash.input(process.values().optional(key, Input.class));
    }
    hash.input(spec.x());
    hash.out.number(spec.t()).integer(spec.method().seed());
    hash.named(process.values(), Key.Role.SAMPLES);
    for (KeyValues event : process.events()) {
      hash.out.text("event");
      hash.named(event, Key.Role.SAMPLES);
    }
    hash.named(spec.method().values(), Key.Role.SAMPLES);
    return Fingerprint.of(hash.out.toArray());
  }

  /** All that decides what a candidate prepares, which is the same for every seed. */
  public static Fingerprint preparation(CaseSpec spec) {
    Fingerprints hash = new Fingerprints();
    hash.out.text(identity(spec.solvedBy(spec.method().with(Key.SEED, null))).toString());
    hash.named(spec.method().values(), Key.Role.PREPARATION);
    spec.method().sharedPoints().forEach(hash::input);
    return Fingerprint.of(hash.out.toArray());
  }

  /** All that decides its answers. */
  public static Fingerprint whole(CaseSpec spec) {
    Fingerprints hash = new Fingerprints();
    hash.out.text(identity(spec).toString());
    hash.method(spec.method());
    hash.named(spec.process().values(), Key.Role.ANSWER);
    ReferenceSpec reference = spec.reference();
    if (reference != null) {
      hash.out.list(reference.value(), hash::input).list(reference.gradient(), hash::input);
      hash.out.list(reference.norms(), hash.out::number);
      if (reference.method() != null) {
        hash.method(reference.method());
      }
    }
    return Fingerprint.of(hash.out.toArray());
  }

  private void equation(EquationSpec equation) {
    out.integer(equation.dimension())
        .number(equation.horizon())
        .integer(equation.forward() ? 1 : 0);
    out.list(equation.unknowns(), out::text)
        .list(equation.f(), out::text)
        .list(equation.g(), out::text);
    out.integer(equation.parameters().size()).integer(equation.definitions().size());
    new TreeMap<>(equation.parameters())
        .forEach(
            (name, value) -> {
              out.text(name);
              input(value);
            });
    new TreeMap<>(equation.definitions()).forEach((name, text) -> out.text(name).text(text));
    if (equation.code() != null) {
      code(equation.code(), equation.dimension());
    }
  }

  /** Its class file and some of its values, so that edited code does not find the old samples. */
  private void code(Pde code, int dimension) {
    String file = "/" + code.getClass().getName().replace('.', '/') + ".class";
    try (InputStream in = code.getClass().getResourceAsStream(file)) {
      out.text(file).bytes(in == null ? new byte[0] : in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (double[] values : Model.probe(code, dimension)) {
      // In single precision, since Math's functions may differ in the last bit between runs.
      for (double value : values) {
        out.number((float) value);
      }
    }
  }

  private void method(MethodSpec method) {
    out.text(method.scheme().name()).text(method.gradient().name());
    optional(method.tolerance());
    optional(method.relativeTolerance());
    optional(method.gradientTolerance());
    optional(method.levels());
    optional(method.samples());
    optional(method.maxSeconds());
    out.integer(method.repeats()).integer(method.seed()).number(method.maxDraws());
    named(method.values(), Key.Role.ANSWER);
    method.sharedPoints().forEach(this::input);
  }

  /** Hashes the keys of this role, and of those that include it. */
  private void named(KeyValues values, Key.Role role) {
    List<Key> keys =
        values.given().keySet().stream()
            .filter(key -> !POSITIONAL.contains(key) && roleOf(key).compareTo(role) <= 0)
            .sorted(Comparator.comparing(Key::path))
            .toList();
    for (Key key : keys) {
      out.text(key.path());
      Object value = values.get(key);
      if (value instanceof Input input) {
        input(input);
      } else if (value instanceof Double number) {
        out.number(number);
      } else {
        out.text(String.valueOf(value));
      }
    }
  }

  /** A method holds these two only as the formulas by which sensitivities move them. */
  private static Key.Role roleOf(Key key) {
    return key == Key.HORIZON || key == Key.T ? Key.Role.ANSWER : key.role();
  }

  private void optional(@Nullable Number number) {
    out.number(number == null ? Double.NaN : number.doubleValue());
  }

  private void input(@Nullable Input input) {
    if (input instanceof Input.Scalar scalar) {
      out.integer(1).number(scalar.value());
    } else if (input instanceof Input.Formula formula) {
      out.integer(2).text(formula.text());
    } else if (input instanceof Input.Vector vector) {
      out.integer(3).numbers(vector.values());
    } else if (input instanceof Input.Matrix matrix) {
      out.integer(4).list(List.of(matrix.rows()), out::numbers);
    } else if (input instanceof Input.Formulas formulas) {
      out.integer(5).list(formulas.entries(), out::text);
    } else if (input instanceof Input.FormulaMatrix matrix) {
      out.integer(6).list(matrix.rows(), row -> out.list(row, out::text));
    } else if (input instanceof Input.Range range) {
      out.integer(7).text(range.from()).text(range.to()).text(range.count());
    } else {
      out.integer(0);
    }
  }
}

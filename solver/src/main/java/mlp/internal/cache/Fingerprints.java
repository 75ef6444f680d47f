package mlp.internal.cache;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.TreeMap;
import mlp.Pde;
import mlp.internal.model.Model;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Fingerprint;
import mlp.internal.spec.Input;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.ReferenceSpec;
import org.jspecify.annotations.Nullable;

/** The names of a case in a checkpoint. Changing what they hash orphans stored work. */
public final class Fingerprints {
  private final Bytes.Writer out = new Bytes.Writer();

  private Fingerprints() {}

  /** All that decides what the case's samples are, but for the scheme. */
  public static Fingerprint identity(CaseSpec spec) {
    Fingerprints hash = new Fingerprints();
    hash.equation(spec.equation());
    ProcessSpec process = spec.process();
    hash.out.text(process.type().name()).integer(process.steps());
    List.of(process.drift(), process.sigma(), process.rate(), process.mean()).forEach(hash::input);
    hash.input(process.correlation());
    hash.input(spec.x());
    hash.out.number(spec.t()).integer(spec.method().seed());
    return Fingerprint.of(hash.out.toArray());
  }

  /** All that decides its answers. */
  public static Fingerprint whole(CaseSpec spec) {
    Fingerprints hash = new Fingerprints();
    hash.out.text(identity(spec).toString());
    hash.method(spec.method());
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
    } else {
      out.integer(0);
    }
  }
}

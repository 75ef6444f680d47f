package mlp.internal.difference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.internal.formula.Node;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.SpecException;

/** One number of a case by which u is differentiated. */
public sealed interface Direction extends Serializable {
  /** As in a result's {@code by}. */
  String name();

  /** Those of one group share a relative tolerance. */
  default String group() {
    return name();
  }

  /** A size that the number has, above 0. */
  double scale(CaseSpec spec);

  /** The case with that number changed by so much. It may throw {@link SpecException}. */
  CaseSpec moved(CaseSpec spec, double by);

  /**
   * A parameter, or an entry of one.
   *
   * @param row counted from 0; −1 for a single number
   * @param column −1 unless it is a matrix
   * @param paired whether the entry across the diagonal moves with it
   */
  record Parameter(String group, int row, int column, boolean paired) implements Direction {
    @Override
    public String name() {
      return row < 0
          ? group
          : group + "[" + (row + 1) + (column < 0 ? "" : "," + (column + 1)) + "]";
    }

    /** Says whether the case is as good without it. These three names would then mean draws. */
    public boolean isUnread(CaseSpec spec) {
      Map<String, Input> others = new LinkedHashMap<>(spec.equation().parameters());
      others.remove(group);
      EquationSpec equation = spec.equation().with(spec.equation().horizon(), others);
      try {
        formula(spec, Key.HORIZON, equation, 0);
        Model.of(upTo(spec, equation), GradientChoice.Findings.NONE);
        return !group.matches("normal|uniform|exponential");
      } catch (SpecException missing) {
        return false;
      }
    }

    double value(CaseSpec spec) {
      return numbers(spec.equation(), group)[Math.max(row, 0)][Math.max(column, 0)];
    }

    /** Its own; else that of the largest entry; else 1. */
    @Override
    public double scale(CaseSpec spec) {
      double[][] rows = numbers(spec.equation(), group);
      double own = Math.abs(value(spec));
      double largest =
          Arrays.stream(rows).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
      return own > 0 ? own : largest > 0 ? largest : 1;
    }

    @Override
    public CaseSpec moved(CaseSpec spec, double by) {
      double[][] rows = numbers(spec.equation(), group).clone();
      add(rows, Math.max(row, 0), Math.max(column, 0), by);
      if (paired) {
        add(rows, /* row= */ column, /* column= */ row, by);
      }
      Map<String, Input> parameters = new LinkedHashMap<>(spec.equation().parameters());
      parameters.put(
          group,
          row < 0
              ? new Input.Scalar(rows[0][0])
              : column < 0
                  ? new Input.Vector(Arrays.stream(rows).mapToDouble(each -> each[0]).toArray())
                  : new Input.Matrix(rows));
      EquationSpec equation = spec.equation().with(spec.equation().horizon(), parameters);
      return upTo(
          spec,
          equation.with(formula(spec, Key.HORIZON, equation, equation.horizon()), parameters));
    }

    private static void add(double[][] rows, int row, int column, double by) {
      rows[row] = rows[row].clone();
      rows[row][column] += by;
    }

    /** A vector is one column. The caller must not change the rows. */
    static double[][] numbers(EquationSpec equation, String name) {
      Input input = Objects.requireNonNull(equation.parameters().get(name));
      if (input instanceof Input.Matrix matrix) {
        return matrix.rows();
      }
      Node value = Names.constants(equation).read("parameters." + name, input);
      return IntStream.range(0, value.rows())
          .mapToObj(i -> new double[] {value.value(i)})
          .toArray(double[][]::new);
    }
  }

  /** The horizon. Whatever is written in T moves with it. */
  record Horizon() implements Direction {
    @Override
    public String name() {
      return "T";
    }

    @Override
    public double scale(CaseSpec spec) {
      return new Time().scale(spec);
    }

    @Override
    public CaseSpec moved(CaseSpec spec, double by) {
      EquationSpec equation = spec.equation();
      return upTo(spec, equation.with(equation.horizon() + by, equation.parameters()));
    }
  }

  /** The time of the point. */
  record Time() implements Direction {
    @Override
    public String name() {
      return "t";
    }

    @Override
    public double scale(CaseSpec spec) {
      double remaining =
          spec.equation().forward() ? spec.t() : spec.equation().horizon() - spec.t();
      return remaining > 0 ? remaining : 1;
    }

    @Override
    public CaseSpec moved(CaseSpec spec, double by) {
      return new CaseSpec(
          spec.equation(), spec.process(), spec.t() + by, spec.x(), spec.method(), null);
    }
  }

  /** Unless the job gives a time, that of a forward equation is its horizon. */
  private static CaseSpec upTo(CaseSpec spec, EquationSpec equation) {
    boolean atHorizon = equation.forward() && spec.t() == spec.equation().horizon();
    double t = formula(spec, Key.T, equation, atHorizon ? equation.horizon() : spec.t());
    return new CaseSpec(equation, spec.process(), t, spec.x(), spec.method(), null);
  }

  private static double formula(CaseSpec spec, Key key, EquationSpec equation, double otherwise) {
    Input text = spec.method().values().optional(key, Input.class);
    return text == null ? otherwise : Names.constants(equation).read(key.path(), text).value(0);
  }
}

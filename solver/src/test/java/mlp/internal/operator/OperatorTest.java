package mlp.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.spec.CaseSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The operator on a formula, against finite differences of the same function in Java. */
class OperatorTest {
  private static final String FORMULA = "exp(0.3 * t) * sin(x[1] * x[2]) + log(1 + sum(x^2)) * t";
  private static final double H = 1e-4;
  private static final double RHO = -0.4;

  private static double phi(double t, double x, double y) {
    return Math.exp(0.3 * t) * Math.sin(x * y) + Math.log(1 + x * x + y * y) * t;
  }

  /** One point, with the derivatives of φ there. */
  private record Point(double t, double x, double y) {
    double at(double dx, double dy) {
      return phi(t, x + dx, y + dy);
    }

    double inTime() {
      return (phi(t + H, x, y) - phi(t - H, x, y)) / (2 * H);
    }

    double along(double a, double b) {
      return (at(H * a, H * b) - at(-H * a, -H * b)) / (2 * H);
    }

    /** Half the second derivative along one column of σ. */
    double column(double a, double b) {
      return (at(H * a, H * b) - 2 * at(0, 0) + at(-H * a, -H * b)) / (2 * H * H);
    }

    double correlated(double a, double b) {
      return column(a, RHO * b) + column(0, Math.sqrt(1 - RHO * RHO) * b);
    }

    double jump(double dx, double dy, boolean compensated) {
      return at(dx, dy) - at(0, 0) - (compensated ? along(dx, dy) : 0);
    }
  }

  private static Equation equation(Diffusion process) {
    return Equation.of(2, 1, "0", "0").with(process);
  }

  /** Compares at 20 random points. Any marks are set to one number. */
  private static void check(
      Equation equation,
      UnaryOperator<Operator> change,
      double mark,
      ToDoubleFunction<Point> truth) {
    CaseSpec spec = Known.spec(equation, Method.coupled(), 1, 1);
    Operator operator = change.apply(Model.of(spec, GradientChoice.Findings.NONE).operator());
    Graph graph = new Graph();
    Node t = graph.argument(0, 0, Node.SCALAR);
    Node x = graph.argument(0, 1, 2);
    Node formula =
        Names.constants(spec.equation(), graph)
            .bind("t", () -> t)
            .bind("x", () -> x)
            .number("", FORMULA);
    Node applied = operator.apply(graph, t, x, graph.constant(mark), List.of(formula)).get(0);
    Pointwise program = new Pointwise(graph, List.of(applied));
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      Point p =
          new Point(
              random.nextDouble(0.1, 0.9), random.nextDouble(0.3, 2), random.nextDouble(0.3, 2));
      assertThat(program.at(new double[] {p.t()}, new double[] {p.x()}, new double[] {p.y()})[0][0])
          .as(p.toString())
          .isCloseTo(truth.applyAsDouble(p), within(2e-6));
    }
  }

  private static void check(Diffusion process, ToDoubleFunction<Point> withoutTime) {
    check(
        equation(process),
        same -> same,
        Double.NaN,
        p -> p.inTime() + withoutTime.applyAsDouble(p));
  }

  @Test
  void brownianMotion() {
    check(
        Diffusion.brownian().drift(0.2, -0.5).sigma(0.7, 1.1).correlation(RHO),
        p -> p.along(0.2, -0.5) + p.correlated(0.7, 1.1));
    check(
        Diffusion.brownian().sigma(new double[][] {{0.5, 0.2, 0.1}, {-0.3, 0.8, 0}}),
        p -> p.column(0.5, -0.3) + p.column(0.2, 0.8) + p.column(0.1, 0));
  }

  @Test
  void geometricMotionWithCoefficientsOfTime() {
    check(
        Diffusion.geometric().drift("0.1 * i * t").sigma("0.2 + t").correlation(RHO),
        p ->
            p.along(0.1 * p.t() * p.x(), 0.2 * p.t() * p.y())
                + p.correlated((0.2 + p.t()) * p.x(), (0.2 + p.t()) * p.y()));
  }

  @Test
  void meanReversion() {
    check(
        Diffusion.ornsteinUhlenbeck().rate(2, 0.5).mean(1, -1).sigma(0.4).correlation(RHO),
        p -> p.along(2 * (1 - p.x()), 0.5 * (-1 - p.y())) + p.correlated(0.4, 0.4));
  }

  @Test
  void aMatrixOfFormulas() {
    check(
        Diffusion.euler()
            .drift(List.of("x[2]", "-sin(x[1])"))
            .sigma(new String[][] {{"x[1]", "t"}, {"0.3", "cos(x[2])"}}),
        p ->
            p.along(p.y(), -Math.sin(p.x()))
                + p.column(p.x(), 0.3)
                + p.column(p.t(), Math.cos(p.y())));
  }

  @Test
  void forwardTimeRunsAgainstThePaths() {
    check(
        equation(Diffusion.brownian()).forward(),
        same -> same,
        Double.NaN,
        p -> -p.inTime() + p.column(1, 0) + p.column(0, 1));
  }

  @Test
  void addedTermsAddUpAndLeaveTheirSourcesOut() {
    LinearTerms first = (graph, t, x) -> new LinearTerms.Values(x, List.of(t), List.of(t));
    LinearTerms second =
        (graph, t, x) ->
            new LinearTerms.Values(graph.constant(0.5), List.of(graph.sum(x)), List.of(t));
    check(
        equation(Diffusion.brownian().sigma(0)),
        plain -> plain.plus(first).plus(second),
        Double.NaN,
        p -> p.inTime() + p.along(p.x() + 0.5, p.y() + 0.5) + (p.t() + p.x() + p.y()) * p.at(0, 0));
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void jumpsForAMarkAndItsMirrorImage(boolean together, boolean compensated) {
    double mark = 0.7;
    for (boolean geometric : List.of(false, true)) {
      Diffusion still = (geometric ? Diffusion.geometric() : Diffusion.brownian()).sigma(0);
      check(
          equation(
              still
                  .jumps(3, "0.1 + 0.3 * normal")
                  .jumpsTogether(together)
                  .jumpsCompensated(compensated)),
          same -> same,
          mark,
          p -> {
            double sum = p.inTime();
            for (double size : new double[] {0.1 + 0.3 * mark, 0.1 - 0.3 * mark}) {
              double dx = geometric ? p.x() * Math.expm1(size) : size;
              double dy = geometric ? p.y() * Math.expm1(size) : size;
              double apart = p.jump(dx, 0, compensated) + p.jump(0, dy, compensated);
              sum += 1.5 * (together ? p.jump(dx, dy, compensated) : apart);
            }
            return sum;
          });
    }
  }
}

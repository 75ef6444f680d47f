package mlp.internal.formula;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.spec.SpecException;

/** One call of a function of the formula language. */
final class Builtins {
  static final List<String> NAMES =
      List.of(
          ("sin cos tan atan tanh sinh cosh exp log sqrt abs sign floor logistic normcdf min max"
                  + " clamp if sum mean prod norm dot cumsum interp lookup pow square")
              .split(" "));
  private static final Map<String, String> ALIASES =
      Map.of(
          "ln", "log",
          "arctan", "atan",
          "minimum", "min",
          "maximum", "max",
          "clip", "clamp",
          "where", "if",
          "ifelse", "if",
          "sigmoid", "logistic",
          "power", "pow",
          "abs2", "square");

  private final Graph graph;
  private final String name;
  private final List<Node> arguments;
  private final Function<String, SpecException> error;

  Builtins(Graph graph, String name, List<Node> arguments, Function<String, SpecException> error) {
    this.graph = graph;
    this.name = ALIASES.getOrDefault(name, name);
    this.arguments = arguments;
    this.error = error;
  }

  static boolean knows(String name) {
    return NAMES.contains(name) || ALIASES.containsKey(name);
  }

  Node apply() {
    int count = arguments.size();
    int needed =
        switch (name) {
          case "min", "max" -> count;
          case "clamp", "if" -> 3;
          case "dot", "pow" -> 2;
          default -> 1;
        };
    if (count != needed) {
      throw error.apply(
          name
              + " takes "
              + needed
              + (needed == 1 ? " argument" : " arguments")
              + ", not "
              + count);
    }
    Node a = arguments.get(0);
    return switch (name) {
      case "min" -> extreme(Op.MIN, Reduction.MIN);
      case "max" -> extreme(Op.MAX, Reduction.MAX);
      case "clamp" -> graph.map(Op.MIN, graph.map(Op.MAX, a, arguments.get(1)), arguments.get(2));
      case "if" -> graph.map(Op.SELECT, a, arguments.get(1), arguments.get(2));
      case "logistic" -> logistic(a);
      case "pow" -> graph.power(a, arguments.get(1));
      case "square" -> graph.multiply(a, a);
      case "sum" -> graph.sum(vector(0));
      case "mean" -> graph.divide(graph.sum(vector(0)), graph.constant(a.length()));
      case "cumsum" -> Tables.runningSums(graph, vector(0));
      case "prod" -> graph.reduce(Reduction.PRODUCT, vector(0));
      case "norm" -> graph.map(Op.SQRT, graph.dot(vector(0), a));
      case "dot" -> graph.dot(vector(0), vector(1));
      default -> graph.map(Op.valueOf(name.toUpperCase(Locale.ROOT)), a);
    };
  }

  private Node extreme(Op op, Reduction reduction) {
    return arguments.size() == 1
        ? graph.reduce(reduction, vector(0))
        : arguments.stream().reduce((a, b) -> graph.map(op, a, b)).orElseThrow();
  }

  /** The cap keeps the exponential, and with it the derivative, finite. */
  private Node logistic(Node a) {
    Node decay = graph.map(Op.EXP, graph.map(Op.MIN, graph.multiply(-1, a), graph.constant(700)));
    return graph.divide(graph.constant(1), graph.add(graph.constant(1), decay));
  }

  private Node vector(int index) {
    Node argument = arguments.get(index);
    if (argument.isScalar()) {
      throw error.apply(name + " needs a vector, such as x, but got a single number");
    }
    return argument;
  }
}

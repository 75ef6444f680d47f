package mlp.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import mlp.internal.spec.Input;
import mlp.internal.spec.Limits;
import mlp.internal.spec.SpecException;
import mlp.internal.spec.Spelling;
import org.jspecify.annotations.Nullable;

/** The names that a formula may use, and nothing else that it can reach. */
public final class Scope {
  private record Declaration(String key, Input value) {}

  private static final String SECOND_ORDER =
      "; second derivatives come from process.sigma, not from f: for k Δu, set sigma = \"sqrt(2 *"
          + " k)\"";

  private final Graph graph;
  private final Map<String, Supplier<Node>> variables = new HashMap<>();
  private final Map<String, String> absent = new HashMap<>();
  private final Map<String, Declaration> declarations = new HashMap<>();
  private final Map<String, Node> resolved = new HashMap<>();
  private final Set<String> resolving = new HashSet<>();
  private final int sizeBefore;
  private int nesting;
  private List<String> searchable = List.of();

  public Scope(Graph graph) {
    this.graph = graph;
    this.sizeBefore = graph.size();
  }

  public Graph graph() {
    return graph;
  }

  /** Gives a name its value, which is built when first used. */
  public Scope bind(String name, Supplier<Node> value) {
    absent.remove(Lexer.canonical(name));
    variables.put(Lexer.canonical(name), value);
    return this;
  }

  /**
   * Lets large tables be searched by these variables. That hides their kinks from whatever rounds
   * kinks off or looks for rare events, so it suits t, and x in the coefficients of the process.
   */
  public Scope searchTablesBy(String... names) {
    searchable = List.of(names);
    return this;
  }

  boolean maySearch(Node place) {
    List<Node> allowed =
        graph.neededBy(searchable.stream().map(resolved::get).filter(Objects::nonNull).toList());
    return graph.neededBy(List.of(place)).stream()
        .filter(Node::isVariable)
        .allMatch(allowed::contains);
  }

  /** Reserves a name that has no value here, with the reason. */
  public void withhold(String name, String reason) {
    absent.put(Lexer.canonical(name), reason);
  }

  /** Adds a parameter or a definition. A formula is read when first used. */
  public void declare(String key, String name, Input value) {
    requireFree(key, name);
    declarations.put(Lexer.canonical(name), new Declaration(key, value));
  }

  /** Refuses text that is no name, or a name that already means something. */
  public void requireFree(String key, String name) {
    if (!Lexer.isName(name)) {
      throw new SpecException(
          key, "'" + name + "' is not a name: use letters, digits and _, starting with a letter");
    }
    if (knows(Lexer.canonical(name))) {
      throw new SpecException(key, "the name '" + name + "' is already taken; choose another");
    }
  }

  public Node parse(String key, String text) {
    return new Parser(key, text, this).parse();
  }

  /** A number, a list or a formula as a node. */
  public Node read(String key, Input input) {
    if (input instanceof Input.Formula formula) {
      return graph.rounded(parse(key, formula.text()));
    }
    if (input instanceof Input.Formulas list && !list.entries().isEmpty()) {
      return stack(list.entries(), row -> key + "[" + (row + 1) + "]");
    }
    if (input instanceof Input.Scalar scalar) {
      return graph.constant(scalar.value());
    }
    if (input instanceof Input.Vector vector && vector.values().length > 0) {
      return graph.vector(vector.values());
    }
    throw new SpecException(key, "must be a number, a list of numbers or a formula");
  }

  /** A formula that must give one number. */
  public Node number(String key, String text) {
    Node result = graph.rounded(parse(key, text));
    if (result.length() > 1) {
      throw new SpecException(
          key,
          "gives a vector of length "
              + result.length()
              + ", but must give one number; use sum(...), mean(...) or a coordinate, as in x[1]");
    }
    return result.isScalar() ? result : graph.slice(result, 0, Node.SCALAR);
  }

  /** The vector of some formulas, each a single number. */
  public Node stack(List<String> formulas, IntFunction<String> keys) {
    List<Node> entries = new ArrayList<>();
    for (int row = 0; row < formulas.size(); row++) {
      entries.add(number(keys.apply(row), formulas.get(row)));
    }
    long formulaRows = entries.stream().filter(entry -> !entry.isConstant()).count();
    Limits.check(
        keys.apply(0),
        "the list's length times its formulas",
        formulaRows * entries.size(),
        Limits.CONSTANTS);
    return graph.stack(entries);
  }

  /** As {@link #bind}, unless the job has a meaning of its own for the name. */
  public Scope offer(String name, Supplier<Node> value) {
    return knows(name) ? this : bind(name, value);
  }

  /** Reserves a name as {@link #withhold} does, unless the job has a meaning of its own for it. */
  public void explain(String name, String reason) {
    if (!knows(name)) {
      withhold(name, reason);
    }
  }

  /** The matrix parameter of this name, or null. */
  public double @Nullable [][] matrix(String name) {
    Declaration declared = declarations.get(Lexer.canonical(name));
    return declared != null && declared.value() instanceof Input.Matrix m ? m.rows() : null;
  }

  Node lookUp(String name, String key, int offset) {
    Node node = resolved.get(name);
    if (node != null) {
      return node;
    }
    Supplier<Node> variable = variables.get(name);
    Declaration declared = declarations.get(name);
    if (variable != null) {
      node = variable.get();
    } else if (declared == null) {
      throw new SpecException(key, offset, whyNoValue(name));
    } else if (resolving.add(name)) {
      node =
          declared.value() instanceof Input.Formula formula
              ? parse(declared.key(), formula.text())
              : read(declared.key(), declared.value());
    } else {
      throw new SpecException(key, offset, "'" + name + "' is defined in terms of itself");
    }
    resolved.put(name, node);
    return node;
  }

  void enter(String key) {
    Limits.check(key, "the formula's nesting", ++nesting, Limits.FORMULA_NESTING);
    Limits.check(
        key, "the number of operations", graph.size() - sizeBefore, Limits.FORMULA_OPERATIONS);
    Limits.check(
        key, "the count of numbers in constant vectors", graph.constantNumbers(), Limits.CONSTANTS);
  }

  void leave() {
    nesting--;
  }

  String whyNoFunction(String name) {
    if (knows(name)) {
      return "'" + name + "' is not a function; write * for a product, or x[1] for a coordinate";
    }
    if (isSecondDerivative(name)) {
      return "unknown function '" + name + "'" + SECOND_ORDER;
    }
    String near = Spelling.suggest(name, Builtins.NAMES);
    return "unknown function '"
        + name
        + "'"
        + (near.isEmpty() ? "; the functions are " + String.join(" ", Builtins.NAMES) : near);
  }

  private static boolean isSecondDerivative(String name) {
    return name.matches("Δ.*|(?i:laplac.*|hess.*)|u_?xx|ddu");
  }

  private boolean knows(String name) {
    return variables.containsKey(name)
        || absent.containsKey(name)
        || declarations.containsKey(name);
  }

  private String whyNoValue(String name) {
    if (absent.containsKey(name)) {
      return "'" + name + "' cannot be used here: " + absent.get(name);
    }
    if (Builtins.knows(name)) {
      return "'" + name + "' is a function; write " + name + "(...)";
    }
    List<String> known = new ArrayList<>(variables.keySet());
    known.addAll(declarations.keySet());
    String advice = Spelling.suggest(name, known);
    if (name.matches("(x|du|z)_?\\d+")) {
      advice = "; write " + name.replaceFirst("_?(\\d+)", "[$1]");
    } else if (isSecondDerivative(name)) {
      advice = SECOND_ORDER;
    } else if (name.matches("u_?x_?\\d*")) {
      advice = "; write du[1] for the derivative in the first coordinate";
    } else if (name.matches("[SX]") && advice.isEmpty()) {
      advice = "; the state is x, and other names go in [parameters]";
    } else if (name.equals("e")) {
      advice = "; write exp(a) for e^a";
    } else if (name.startsWith("Σ")) {
      advice = "; write sum(x)";
    }
    return "unknown name '" + name + "'" + (advice.isEmpty() ? "; add it to [parameters]" : advice);
  }
}

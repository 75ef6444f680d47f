package mlp.internal.formula;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.formula.Lexer.Token;
import mlp.internal.kernel.Op;
import mlp.internal.spec.Limits;
import mlp.internal.spec.SpecException;

/** Reads one formula into a graph, by recursive descent, loosest operator first. */
final class Parser {
  private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "==", "!=");

  private final String key;
  private final String text;
  private final Scope scope;
  private final Graph graph;
  private final List<Token> tokens;
  private int position;

  Parser(String key, String text, Scope scope) {
    Limits.check(key, "the formula's length", text.length(), Limits.FORMULA_LENGTH);
    this.key = key;
    this.text = text;
    this.scope = scope;
    this.graph = scope.graph();
    this.tokens = Lexer.tokens(key, text);
  }

  Node parse() {
    try {
      Node result = comparison();
      if (peek().type() != Lexer.Type.END) {
        throw unexpected("an operator");
      }
      return result;
    } catch (SpecException error) {
      throw Lexer.explain(error, key, text);
    }
  }

  private Node comparison() {
    Node a = sum();
    Token operator = peek();
    if (!COMPARISONS.contains(operator.text())) {
      return a;
    }
    position++;
    Node b = matching(operator, a, sum());
    if (COMPARISONS.contains(peek().text())) {
      throw error(peek(), "comparisons do not chain; write (a < b) * (b < c)");
    }
    return switch (operator.text()) {
      case "<" -> graph.map(Op.LESS, a, b);
      case ">" -> graph.map(Op.LESS, b, a);
      case "<=" -> graph.map(Op.LESS_OR_EQUAL, a, b);
      case ">=" -> graph.map(Op.LESS_OR_EQUAL, b, a);
      case "==" -> graph.map(Op.EQUAL, a, b);
      default -> graph.subtract(graph.constant(1), graph.map(Op.EQUAL, a, b));
    };
  }

  private Node sum() {
    Node a = product();
    for (Token operator = peek(); take("+") || take("-"); operator = peek()) {
      Node b = matching(operator, a, product());
      a = operator.text().equals("+") ? graph.add(a, b) : graph.subtract(a, b);
    }
    return a;
  }

  private Node product() {
    Node a = signed();
    for (Token operator = peek(); take("*") || take("/") || take("@"); operator = peek()) {
      Node b = matching(operator, a, signed());
      a =
          switch (operator.text()) {
            case "*" -> graph.multiply(a, b);
            case "/" -> graph.divide(a, b);
            default -> apply(operator, "dot", List.of(a, b));
          };
    }
    return a;
  }

  /** Every cycle of the grammar passes here, so here the limits are kept. */
  private Node signed() {
    scope.enter(key);
    Node result = take("-") ? graph.multiply(-1, signed()) : take("+") ? signed() : power();
    scope.leave();
    return result;
  }

  private Node power() {
    Node base = primary();
    while (peek().text().equals("[")) {
      base = slice(base);
    }
    Token operator = peek();
    if (!take("^")) {
      return base;
    }
    // Read as a sign, the plus of (a)^+ would turn what follows into an exponent.
    if (peek().text().equals("+") && tokens.get(position + 1).type() != Lexer.Type.NUMBER) {
      throw error(operator, "write max(a, 0) for the positive part of a");
    }
    return graph.power(base, matching(operator, base, signed()));
  }

  private Node primary() {
    Token token = peek();
    if (take("(")) {
      Node inner = comparison();
      expect(")");
      return inner;
    }
    if (token.type() != Lexer.Type.NUMBER && token.type() != Lexer.Type.NAME) {
      throw unexpected("a number, a name or '('");
    }
    position++;
    if (token.type() == Lexer.Type.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw error(token, token.text() + " is too large for a number");
      }
      return graph.constant(value);
    }
    if (take("(")) {
      return call(token);
    }
    double[][] matrix = scope.matrix(token.text());
    return matrix == null
        ? scope.lookUp(token.text(), key, token.offset())
        : matrixProduct(token, matrix);
  }

  private Node matrixProduct(Token name, double[][] matrix) {
    if (!take("@")) {
      throw error(name, "a matrix can only multiply a vector: write " + name.text() + " @ x");
    }
    Node vector = signed();
    if (vector.length() != matrix[0].length) {
      throw error(
          name,
          "the matrix has " + matrix[0].length + " columns, but it multiplies " + shape(vector));
    }
    return graph.product(matrix, vector);
  }

  private Node call(Token name) {
    if (!Builtins.knows(name.text())) {
      throw error(name, scope.whyNoFunction(name.text()));
    }
    if (Tables.reads(name.text())) {
      return tableCall(name);
    }
    List<Node> arguments = new ArrayList<>();
    do {
      Node argument = comparison();
      arguments.forEach(earlier -> matching(name, earlier, argument));
      arguments.add(argument);
    } while (take(","));
    expect(")");
    return apply(name, name.text(), arguments);
  }

  /** Its arguments differ in length, and one may be a matrix. */
  private Node tableCall(Token name) {
    List<Tables.Argument> arguments = new ArrayList<>();
    do {
      double[][] rows = scope.matrix(peek().text());
      boolean whole = rows != null && !tokens.get(position + 1).text().equals("@");
      position += whole ? 1 : 0;
      arguments.add(
          whole ? new Tables.Argument(null, rows) : new Tables.Argument(comparison(), null));
    } while (take(","));
    expect(")");
    return new Tables(scope, name.text(), arguments, reason -> error(name, reason)).apply();
  }

  private Node apply(Token place, String function, List<Node> arguments) {
    return new Builtins(graph, function, arguments, reason -> error(place, reason)).apply();
  }

  private Node slice(Node vector) {
    if (vector.isScalar()) {
      throw error(peek(), "only a vector has coordinates, and this is a single number");
    }
    Token bracket = tokens.get(position++);
    int first = peek().text().equals(":") ? 1 : index(vector);
    if (!take(":")) {
      expect("]");
      return graph.slice(vector, first - 1, Node.SCALAR);
    }
    int last = peek().text().equals("]") ? vector.length() : index(vector);
    expect("]");
    if (last < first) {
      throw error(bracket, "the slice from " + first + " to " + last + " is empty");
    }
    return graph.slice(vector, first - 1, last - first + 1);
  }

  private int index(Node vector) {
    Token start = peek();
    if (take("end")) {
      return vector.length();
    }
    Node index = sum();
    if (!index.isConstant() || !index.isScalar()) {
      throw error(start, "an index must be one fixed number; x itself stands for every x[i]");
    }
    double value = index.value(0);
    if (value < 1) {
      throw error(start, "coordinates count from 1: the first is x[1] and the last x[d]");
    }
    if (value != Math.rint(value) || value > vector.length()) {
      throw error(start, "the index must be a whole number from 1 to " + vector.length());
    }
    return (int) value;
  }

  private Node matching(Token operator, Node a, Node b) {
    if (!a.isScalar() && !b.isScalar() && a.length() != b.length()) {
      throw error(operator, "'" + operator.text() + "' joins " + shape(a) + " and " + shape(b));
    }
    return b;
  }

  private static String shape(Node node) {
    return node.isScalar() ? "a single number" : "a vector of length " + node.length();
  }

  private Token peek() {
    return tokens.get(position);
  }

  private boolean take(String text) {
    boolean found = peek().text().equals(text);
    position += found ? 1 : 0;
    return found;
  }

  private void expect(String symbol) {
    if (!take(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  private SpecException unexpected(String expected) {
    Token found = peek();
    if (found.type() == Lexer.Type.END) {
      return error(found, "the formula ends where " + expected + " should follow");
    }
    if (found.text().equals("[")) {
      return error(
          found, "'[' only picks coordinates; group with ( ), and put a list in [parameters]");
    }
    String advice =
        found.type() != Lexer.Type.SYMBOL || found.text().equals("(")
            ? "; write * between factors"
            : found.text().equals(",") ? "; write numbers as 0.5 and 1000" : "";
    return error(found, "expected " + expected + " but found '" + found.text() + "'" + advice);
  }

  private SpecException error(Token token, String reason) {
    return new SpecException(key, token.offset(), reason);
  }
}

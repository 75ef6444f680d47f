package mlp.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * Builds expressions. It shares equal ones, folds constants and moves scalar factors out of vector
 * work, so that whatever does not depend on a coordinate is done once. Scalars broadcast.
 */
public final class Graph {
  private record Signature(Object kind, int length, List<Node> arguments) {}

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Signature, Node> known = new HashMap<>();
  private long constantNumbers;
  private int variables;
  private int streamVersion = 1;

  public int size() {
    return nodes.size();
  }

  /** How many numbers the constants hold, for those who bound memory. */
  public long constantNumbers() {
    return constantNumbers;
  }

  public Node constant(double value) {
    return intern(value, new Node.Constant(new double[] {value}), Node.SCALAR, List.of());
  }

  public Node vector(double[] values) {
    Node.Constant kind = new Node.Constant(values);
    int before = size();
    Node node = intern(kind, kind, values.length, List.of());
    constantNumbers += size() > before ? values.length : 0;
    return node;
  }

  /** Coefficients by coordinate; a scalar if they are all equal, which saves work. */
  public Node coefficients(double[] values) {
    return Arrays.stream(values).allMatch(v -> v == values[0])
        ? constant(values[0])
        : vector(values);
  }

  /** Rows of the tile that a routine gets as its argument number {@code slot}. */
  public Node argument(int slot, int row, int length) {
    return node(new Node.Argument(slot, row), length);
  }

  /** A stand-in that no tile holds, to be replaced before compiling. */
  public Node variable(int length) {
    return argument(-1, variables++, length);
  }

  public Node lookUp(Tabulated table, Node... arguments) {
    return node(new Node.LookUp(table, List.of(0)), table.length(), arguments);
  }

  /** The vector of these single numbers. */
  public Node stack(List<Node> entries) {
    Node sum = vector(entries.stream().mapToDouble(e -> e.isConstant() ? e.value(0) : 0).toArray());
    for (int row = 0; row < entries.size(); row++) {
      if (!entries.get(row).isConstant()) {
        double[] unit = new double[entries.size()];
        unit[row] = 1;
        sum = add(multiply(entries.get(row), vector(unit)), sum);
      }
    }
    return sum;
  }

  /** As {@link #multiply}, but 0 times anything is 0, even where that is not finite. */
  public Node times(Node a, Node b) {
    return a.is(0) || b.is(0) ? constant(0) : multiply(a, b);
  }

  /** The sum of so many rows, of which a scalar stands for each. */
  public Node total(Node a, int length) {
    return a.isScalar() ? times(constant(length), a) : sum(a);
  }

  /** The product of rows of which none is 0. */
  public Node nonZeroProduct(Node a) {
    return node(new Node.Reduced(Reduction.PRODUCT, true), Node.SCALAR, a);
  }

  public Node add(Node a, Node b) {
    return a.is(0) ? b : b.is(0) ? a : map(Op.ADD, a, b);
  }

  public Node subtract(Node a, Node b) {
    return b.is(0) ? a : map(Op.SUBTRACT, a, b);
  }

  public Node multiply(double factor, Node a) {
    return multiply(constant(factor), a);
  }

  /** A scalar factor of a vector always comes first. */
  public Node multiply(Node a, Node b) {
    if (a.is(1) || b.is(1)) {
      return a.is(1) ? b : a;
    }
    if (!a.isScalar() && b.isScalar()) {
      return multiply(b, a);
    }
    if (a.isScalar() && isScaledVector(b)) {
      return multiply(multiply(a, b.argument(0)), b.argument(1));
    }
    return map(Op.MULTIPLY, a, b);
  }

  public Node divide(Node a, Node b) {
    if (b.isScalar() && !a.isScalar() && !a.isConstant() && b.isConstant()) {
      return multiply(divide(constant(1), b), a);
    }
    return b.is(1) ? a : map(Op.DIVIDE, a, b);
  }

  public Node power(Node base, Node exponent) {
    if (exponent.is(0.5)) {
      return map(Op.SQRT, base);
    }
    double n = exponent.isConstant() && exponent.isScalar() ? exponent.value(0) : 0;
    if (n == 0 || n != Math.rint(n) || Math.abs(n) > 64) {
      return map(Op.POWER, base, exponent);
    }
    if (n < 0) {
      return divide(constant(1), power(base, constant(-n)));
    }
    if (n % 2 == 1) {
      return n == 1 ? base : multiply(power(base, constant(n - 1)), base);
    }
    if (n == 2 && base.is(Op.SQRT) && base.argument(0).is(Reduction.DOT)) {
      Node dot = base.argument(0);
      if (dot.argument(0).sameAs(dot.argument(1))) {
        return dot;
      }
    }
    Node half = power(base, constant(n / 2));
    return multiply(half, half);
  }

  /** Vector arguments must have one length. */
  public Node map(Op op, Node... arguments) {
    int length = Node.SCALAR;
    boolean constant = true;
    for (Node argument : arguments) {
      length = Math.max(length, argument.length());
      constant &= argument.isConstant();
    }
    streamVersion = Math.max(streamVersion, op.streamVersion(constant));
    if (!constant) {
      return settled(node(new Node.Mapped(op), length, arguments));
    }
    if (length == Node.SCALAR && leavesRange(op, arguments)) {
      return node(new Node.Mapped(op), length, arguments);
    }
    Node b = arguments[Math.min(1, arguments.length - 1)];
    Node c = arguments[arguments.length - 1];
    return fold(
        length, row -> op.applyToConstants(arguments[0].value(row), b.value(row), c.value(row)));
  }

  /** The first version of the stream that computes all of this graph as it is computed now. */
  public int streamVersion() {
    return streamVersion;
  }

  private static boolean leavesRange(Op op, Node... constants) {
    Wide b = Wide.of(constants[Math.min(1, constants.length - 1)].value(0));
    return !Wide.apply(op, Wide.of(constants[0].value(0)), b, b).fitsDouble();
  }

  /** Folds a constant that passed beyond a double's range, once it is back within it. */
  private Node settled(Node node) {
    return node.isClosed() && node.isScalar() && widely(node).get(node, 0).fitsDouble()
        ? rounded(node)
        : node;
  }

  /** A node that reads no variable as a constant, which may be infinite; any other as it is. */
  public Node rounded(Node node) {
    if (!node.isClosed() || node.isConstant()) {
      return node;
    }
    WideEvaluation wide = widely(node);
    return fold(node.length(), row -> wide.get(node, row).toDouble());
  }

  private WideEvaluation widely(Node closed) {
    return new WideEvaluation(neededBy(List.of(closed)), (slot, row) -> Double.NaN);
  }

  public Node sum(Node a) {
    if (isScaledVector(a)) {
      return multiply(a.argument(0), sum(a.argument(1)));
    }
    return a.is(Op.MULTIPLY) ? dot(a.argument(0), a.argument(1)) : reduce(Reduction.SUM, a);
  }

  public Node dot(Node a, Node b) {
    if (isScaledVector(a) && isScaledVector(b)) {
      return multiply(multiply(a.argument(0), b.argument(0)), dot(a.argument(1), b.argument(1)));
    }
    return reduce(Reduction.DOT, a, b);
  }

  public Node reduce(Reduction reduction, Node... arguments) {
    Node a = arguments[0];
    Node b = arguments[arguments.length - 1];
    if (!a.isConstant() || !b.isConstant()) {
      return node(new Node.Reduced(reduction, false), Node.SCALAR, arguments);
    }
    double soFar = reduction.start();
    for (int row = 0; row < a.rows(); row++) {
      soFar = reduction.fold(soFar, a.value(row), b.value(row));
    }
    boolean lost =
        reduction == Reduction.PRODUCT && Math.abs(Math.getExponent(soFar)) >= Double.MAX_EXPONENT;
    return lost
        ? settled(node(new Node.Reduced(reduction, false), Node.SCALAR, arguments))
        : constant(soFar);
  }

  /** Rows from {@code from} on, counted from 0; one number if the length is scalar. */
  public Node slice(Node a, int from, int length) {
    if (a.isConstant()) {
      return fold(length, row -> a.value(from + row));
    }
    if (isScaledVector(a)) {
      return multiply(a.argument(0), slice(a.argument(1), from, length));
    }
    return length == a.length() ? a : node(new Node.Slice(from), length, a);
  }

  public Node product(double[][] matrix, Node a) {
    if (!a.isConstant()) {
      return node(new Node.MatrixProduct(matrix), matrix.length, a);
    }
    return fold(
        matrix.length,
        row -> {
          double sum = 0;
          for (int column = 0; column < matrix[row].length; column++) {
            sum += matrix[row][column] * a.value(column);
          }
          return sum;
        });
  }

  /** A vector of this length, even if the node is a scalar. */
  public Node spread(Node a, int length) {
    return a.isScalar() ? multiply(a, fold(length, row -> 1)) : a;
  }

  Node node(Node.Kind kind, int length, Node... arguments) {
    return intern(kind, kind, length, List.of(arguments));
  }

  /** The nodes that the roots need, each after its arguments. */
  public List<Node> neededBy(Collection<Node> roots) {
    BitSet needed = new BitSet();
    roots.forEach(root -> needed.set(root.id));
    for (int id = needed.length() - 1; id >= 0; id = needed.previousSetBit(id - 1)) {
      for (Node argument : nodes.get(id).arguments) {
        needed.set(argument.id);
      }
    }
    List<Node> ordered = new ArrayList<>(needed.cardinality());
    for (int id = needed.nextSetBit(0); id >= 0; id = needed.nextSetBit(id + 1)) {
      ordered.add(nodes.get(id));
    }
    return Collections.unmodifiableList(ordered);
  }

  /** The ids of the nodes that depend on any of the sources. */
  BitSet dependents(Collection<Node> sources) {
    BitSet dependent = new BitSet();
    sources.forEach(source -> dependent.set(source.id));
    for (Node node : nodes) {
      for (Node argument : node.arguments) {
        if (dependent.get(argument.id)) {
          dependent.set(node.id);
        }
      }
    }
    return dependent;
  }

  public boolean depends(Collection<Node> results, Collection<Node> sources) {
    BitSet dependent = dependents(sources);
    return results.stream().anyMatch(result -> dependent.get(result.id));
  }

  private static boolean isScaledVector(Node a) {
    return a.is(Op.MULTIPLY) && !a.isScalar() && a.argument(0).isScalar();
  }

  private Node fold(int length, IntToDoubleFunction value) {
    if (length == Node.SCALAR) {
      return constant(value.applyAsDouble(0));
    }
    double[] values = new double[length];
    Arrays.setAll(values, value);
    return vector(values);
  }

  private Node intern(Object identity, Node.Kind kind, int length, List<Node> arguments) {
    return known.computeIfAbsent(
        new Signature(identity, length, arguments),
        signature -> {
          Node node = new Node(nodes.size(), kind, length, arguments);
          nodes.add(node);
          return node;
        });
  }
}

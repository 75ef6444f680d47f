package mlp.internal.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/** One value of an expression graph: a scalar or a vector, per sample. Made by a {@link Graph}. */
public final class Node {
  /** The length of a scalar, which a vector of one number is not. */
  public static final int SCALAR = 0;

  /** What a node does with its arguments. */
  sealed interface Kind {}

  /** One number for a scalar, else one for each row. */
  record Constant(double[] values) implements Kind {}

  /** Rows of one of the tiles that a routine is called with. */
  record Argument(int slot, int row) implements Kind {}

  record Mapped(Op op) implements Kind {}

  /** With {@code nonZero}, no factor of a product is 0, so its derivative may divide by them. */
  record Reduced(Reduction reduction, boolean nonZero) implements Kind {}

  /** A table's value at its scalar arguments, or its derivative of the given order in each. */
  record LookUp(Tabulated table, List<Integer> derivatives) implements Kind {}

  /** The rows from {@code from} on, counted from 0. */
  record Slice(int from) implements Kind {}

  /** Zeros, with the argument placed at {@code from}: the transpose of a slice. */
  record Embedded(int from) implements Kind {}

  record MatrixProduct(double[][] matrix) implements Kind {}

  /** For each row, the product of all the others. */
  record Cofactors() implements Kind {}

  final int id;
  final Kind kind;
  final List<Node> arguments;
  private final int length;
  private final boolean closed;

  Node(int id, Kind kind, int length, List<Node> arguments) {
    this.id = id;
    this.kind = kind;
    this.length = length;
    this.arguments = arguments;
    boolean open = kind instanceof Argument;
    for (Node argument : arguments) {
      open |= !argument.closed;
    }
    this.closed = !open;
  }

  /**
   * Says whether it reads no variable. Only a number beyond a double's range is then no constant.
   */
  boolean isClosed() {
    return closed;
  }

  /** Says whether it depends on another node. */
  public boolean reads(Node other) {
    Set<Node> seen = new HashSet<>();
    Deque<Node> open = new ArrayDeque<>(List.of(this));
    while (!open.isEmpty()) {
      open.pop().arguments.stream().filter(seen::add).forEach(open::push);
    }
    return sameAs(other) || seen.contains(other);
  }

  public int length() {
    return length;
  }

  public int rows() {
    return Math.max(1, length);
  }

  public boolean isScalar() {
    return length == SCALAR;
  }

  public boolean isVariable() {
    return kind instanceof Argument;
  }

  public boolean isConstant() {
    return kind instanceof Constant;
  }

  /** A constant's number in a row. A scalar has the same one in every row. */
  public double value(int row) {
    return ((Constant) kind).values()[isScalar() ? 0 : row];
  }

  /** Says whether this is that very scalar constant. */
  public boolean is(double number) {
    return isConstant() && isScalar() && value(0) == number;
  }

  boolean is(Op op) {
    return kind instanceof Mapped mapped && mapped.op() == op;
  }

  boolean is(Reduction reduction) {
    return kind instanceof Reduced reduced && reduced.reduction() == reduction;
  }

  Node argument(int index) {
    return arguments.get(index);
  }

  /** Equal expressions of one graph are one node. */
  boolean sameAs(Node other) {
    return id == other.id;
  }
}

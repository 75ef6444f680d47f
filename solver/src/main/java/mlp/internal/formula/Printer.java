package mlp.internal.formula;

import java.util.Map;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Spelling;

/** Writes an expression of x in the formula language, for people to read. */
public final class Printer {
  private static final int LONGEST = 120;
  private static final Map<Op, String> OPERATORS =
      Map.of(
          Op.ADD,
          "+",
          Op.SUBTRACT,
          "-",
          Op.MULTIPLY,
          "*",
          Op.DIVIDE,
          "/",
          Op.POWER,
          "^",
          Op.LESS,
          "<",
          Op.LESS_OR_EQUAL,
          "<=",
          Op.EQUAL,
          "==");

  private final Node x;

  private Printer(Node x) {
    this.x = x;
  }

  /** A constant vector shows its first entries only, and a long formula its beginning. */
  public static String text(Node formula, Node x) {
    String text = new Printer(x).write(formula, LONGEST);
    return text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
  }

  /** It stops descending once it has no room left. */
  private String write(Node node, int room) {
    if (node.sameAs(x) || room <= 0) {
      return room <= 0 ? "..." : "x";
    } else if (node.isConstant()) {
      String first = Figures.of(node.value(0));
      return node.rows() == 1
          ? first
          : "[" + first + ", " + Figures.of(node.value(1)) + (node.rows() > 2 ? ", ...]" : "]");
    }
    Node a = node.argument(0);
    Node b = node.argument(node.arguments.size() - 1);
    if (node.kind instanceof Node.Slice slice) {
      return operand(a, room, true)
          + "["
          + (slice.from() + 1)
          + (node.isScalar() ? "" : ":" + (slice.from() + node.length()))
          + "]";
    } else if (node.kind instanceof Node.Embedded) {
      return "shifted " + operand(a, room, true);
    } else if (node.kind instanceof Node.MatrixProduct) {
      return "matrix @ " + operand(a, room, true);
    } else if (node.kind instanceof Node.Reduced reduced) {
      boolean dot = reduced.reduction() == Reduction.DOT;
      String name =
          dot
              ? "sum"
              : reduced.reduction() == Reduction.PRODUCT
                  ? "prod"
                  : Spelling.of(reduced.reduction());
      return name + "(" + (dot ? infix(Op.MULTIPLY, a, b, room - 4) : write(a, room - 4)) + ")";
    }
    Op op = ((Node.Mapped) node.kind).op();
    if (OPERATORS.containsKey(op)) {
      return infix(op, a, b, room);
    }
    StringBuilder call = new StringBuilder(op == Op.SELECT ? "if" : Spelling.of(op)).append('(');
    for (int i = 0; i < node.arguments.size(); i++) {
      call.append(i == 0 ? "" : ", ").append(write(node.argument(i), room - call.length()));
    }
    return call.append(')').toString();
  }

  private String infix(Op op, Node a, Node b, int room) {
    if (op == Op.MULTIPLY && a.sameAs(b)) {
      return operand(a, room, true) + "^2";
    }
    String left =
        op == Op.ADD || op == Op.SUBTRACT ? write(a, room - 1) : operand(a, room, op == Op.POWER);
    int rest = room - left.length();
    return left
        + " "
        + OPERATORS.get(op)
        + " "
        + (op == Op.ADD ? write(b, rest) : operand(b, rest, op == Op.POWER || op == Op.DIVIDE));
  }

  /** In brackets if it is a sum, or if it is any operation and the place binds tightly. */
  private String operand(Node node, int room, boolean tight) {
    boolean infix = node.kind instanceof Node.Mapped mapped && OPERATORS.containsKey(mapped.op());
    boolean product = node.is(Op.MULTIPLY) || node.is(Op.DIVIDE) || node.is(Op.POWER);
    return infix && (tight || !product) ? "(" + write(node, room - 2) + ")" : write(node, room - 1);
  }
}

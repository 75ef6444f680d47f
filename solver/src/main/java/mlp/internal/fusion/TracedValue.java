package mlp.internal.fusion;

import java.util.List;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.Tape;

/**
 * A tile that a sample computes, or something that it does, wherever that may lie in memory. A
 * value of one row stands for that row repeated. Made by a {@link Trace}.
 */
final class TracedValue {
  /** What a value is, apart from its arguments. */
  sealed interface Kind {}

  /** Rows that were there before the sample. */
  record Given(Tape.Region region, int row) implements Kind {}

  /** Rows that the sample has not written. It may copy them, but must not use them. */
  record Unset() implements Kind {}

  record Constant(double value) implements Kind {}

  /** The stream's next numbers: normal or uniform. */
  record Drawn(boolean normal, int turn) implements Kind {}

  /** Rows of the normal numbers that its argument draws. */
  record Noise(int row) implements Kind {}

  record Mapped(Op op) implements Kind {}

  /** The frame's matrix with this index, times its argument. */
  record Product(int matrix) implements Kind {}

  /** Rows of its argument, which is a product. */
  record Part(int row) implements Kind {}

  record Folded(Reduction reduction, int length) implements Kind {}

  /** Stops the sample unless its argument is finite. */
  record Checked() implements Kind {}

  /** Writes its argument to rows of the sum that the sample is added to. */
  record Written(int row) implements Kind {}

  /** Above those of its arguments. */
  final int id;

  final Kind kind;
  final int rows;
  final List<TracedValue> arguments;

  TracedValue(int id, Kind kind, int rows, List<TracedValue> arguments) {
    this.id = id;
    this.kind = kind;
    this.rows = rows;
    this.arguments = arguments;
  }

  /** The rows that a loop runs over to compute it. */
  int shape() {
    return kind instanceof Folded folded ? folded.length() : rows;
  }

  /** Says whether a loop can have it without computing anything. */
  boolean isLeaf() {
    return kind instanceof Given || kind instanceof Noise || kind instanceof Part || isLiteral();
  }

  /** Other numbers are filled into a row, so that loops that differ only in them are one. */
  boolean isLiteral() {
    return kind.equals(new Constant(0)) || kind.equals(new Constant(1));
  }

  /** Says whether it takes a step of its own, outside of any loop. */
  boolean isApart() {
    return kind instanceof Drawn
        || kind instanceof Product
        || (kind instanceof Constant && !isLiteral())
        || (kind instanceof Mapped mapped && !isFusible(mapped.op()));
  }

  /** Long functions run faster in loops of their own, which all formulas share. */
  private static boolean isFusible(Op op) {
    return Pass.cost(op) > 0 && !Pass.isLong(op) && Pass.domain(op) == null;
  }

  /** What it adds to a pass that computes it, against {@link Pass#BUDGET}. */
  int cost() {
    if (kind instanceof Mapped mapped) {
      return Pass.cost(mapped.op());
    }
    return kind instanceof Checked ? 4 : kind instanceof Folded ? 3 : kind instanceof Noise ? 2 : 1;
  }
}

package mlp.internal.kernel;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one loop does to each cell of some tiles, with all that lies between in registers.
 *
 * <p>An instruction names an earlier one's value by its index. One that touches memory names the
 * loop's argument, 0 to 3, that holds the address, or {@link #LISTED}.
 */
public record Pass(List<Instruction> code) {
  /** The address is the next in the list that the loop is called with. */
  public static final int LISTED = 4;

  /** The most that a pass may cost: the JIT gives up on a longer one, and allocates its vectors. */
  public static final int BUDGET = 56;

  /** How an operand lies in memory. */
  public enum Layout {
    TILE,
    /** A tile of single-precision numbers, in an array of their own. */
    NOISE,
    /** One row, repeated. */
    ROW,
    /** One row, repeated, with one number in all its lanes. */
    CONSTANT
  }

  /** The numbers that a vector form of an operation can take. */
  public enum Domain {
    FINITE,
    EXP,
    LOG,
    SINE
  }

  /** One line of a pass. */
  public sealed interface Instruction {}

  /** One that touches memory. */
  public sealed interface Access extends Instruction {
    int address();
  }

  /** Gives an operand. */
  public record Load(Layout layout, int address) implements Access {}

  /** Gives a number. */
  public record Literal(double value) implements Instruction {}

  /** Gives an operation's result, which is wrong outside of its {@link Pass#domain}. */
  public record Apply(Op op, List<Integer> arguments) implements Instruction {}

  /** Writes a tile. */
  public record Store(int address, int value) implements Access {}

  /** Folds a value into what a row holds. It cannot be a dot product. */
  public record Fold(Reduction reduction, int address, int value) implements Access {}

  /** Has the loop end with false if a number lies outside of a domain, or just within it. */
  public record Check(Domain domain, int value) implements Instruction {}

  public Pass {
    code = List.copyOf(code);
  }

  /** Roughly the vector instructions of an operation; 0 if no pass can hold it. */
  public static int cost(Op op) {
    return switch (op) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX, ABS, SQRT -> 1;
      case MULTIPLY_ADD -> 2;
      case GATE -> 3;
      case LESS, LESS_OR_EQUAL, SELECT -> 5;
      case SIGN -> 4;
      case EQUAL -> 7;
      case FLOOR -> 14;
      case EXP -> 34;
      case LOG -> 46;
      case ACUTE_SINE -> 36;
      case SINE_ANGLE, COSINE_ANGLE -> 22;
      case POWER, SIN, COS, TAN, ATAN, SINH, COSH, TANH, NORMCDF -> 0;
    };
  }

  /** Says whether an operation is a function whose vector form is a long chain. */
  public static boolean isLong(Op op) {
    return cost(op) >= 20;
  }

  /** Where the vector form of an operation holds; null for everywhere. */
  public static @Nullable Domain domain(Op op) {
    return switch (op) {
      case EXP -> Domain.EXP;
      case LOG -> Domain.LOG;
      case SINE_ANGLE, COSINE_ANGLE -> Domain.SINE;
      default -> null;
    };
  }
}

package mlp.internal.kernel.simd;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Pass.Apply;
import mlp.internal.kernel.Pass.Instruction;
import mlp.internal.kernel.Pass.Layout;
import mlp.internal.kernel.Pass.Load;
import mlp.internal.kernel.Pass.Store;
import mlp.internal.kernel.Reduction;

/** The kernel's single operations as passes. Address 0 is the output, and the operands follow. */
final class Passes {
  private Passes() {}

  /** Bit i of {@code repeated} says that operand i is one row. */
  static Pass map(Op op, int repeated) {
    List<Instruction> code = new ArrayList<>();
    for (int i = 0; i < op.arity(); i++) {
      code.add(new Load((repeated >> i & 1) == 1 ? Layout.ROW : Layout.TILE, 1 + i));
    }
    code.add(new Apply(op, List.of(0, 1, 2).subList(0, op.arity())));
    code.add(new Store(0, op.arity()));
    return new Pass(code);
  }

  static Pass reduce(Reduction reduction) {
    return reduction == Reduction.DOT
        ? of(tile(1), tile(2), apply(Op.MULTIPLY, 0, 1), new Pass.Fold(Reduction.SUM, 0, 2))
        : of(tile(1), new Pass.Fold(reduction, 0, 0));
  }

  static Pass check(Pass.Domain domain) {
    return of(tile(1), new Pass.Check(domain, 0));
  }

  static Pass widen() {
    return of(new Load(Layout.NOISE, 1), new Store(0, 0));
  }

  /**
   * Its addresses are the sample, the origin, the sum of the deviations and that of their squares.
   */
  static Pass tally() {
    return of(
        tile(0),
        tile(1),
        tile(2),
        tile(3),
        apply(Op.SUBTRACT, 0, 1),
        apply(Op.ADD, 2, 4),
        apply(Op.MULTIPLY_ADD, 4, 4, 3),
        new Pass.Literal(0),
        new Store(0, 7),
        new Store(2, 5),
        new Store(3, 6));
  }

  private static Instruction tile(int address) {
    return new Load(Layout.TILE, address);
  }

  private static Instruction apply(Op op, Integer... arguments) {
    return new Apply(op, List.of(arguments));
  }

  private static Pass of(Instruction... code) {
    return new Pass(List.of(code));
  }
}

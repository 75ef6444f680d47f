package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Assembler.FROM;
import static mlp.internal.kernel.simd.Assembler.LANES;
import static mlp.internal.kernel.simd.Assembler.OUT;
import static mlp.internal.kernel.simd.Element.DOUBLE;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Pass.Instruction;
import mlp.internal.kernel.Pass.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Turns a pass into a loop. One with repeated rows or folds runs down a few columns of lanes and
 * keeps these in registers; any other runs straight through its cells.
 */
final class LoopWriter {
  /** Columns side by side hide each other's latency, but each lengthens the compilation. */
  static final int MOST_COLUMNS = Math.min(4, 16 / Species.STEP);

  /** With more calls of the Vector API in one method, JDK 17 often leaves some not inlined. */
  private static final int MOST_CALLS = 70;

  private final Assembler code = new Assembler();
  private final List<Instruction> pass;
  private final int columns;

  /** For each instruction, the variable with its address, and its value so far. */
  private final int[] addresses;

  private final Vectors[] values;
  private @Nullable Vectors alarm;
  private final boolean byColumns;

  private LoopWriter(Pass pass, int columns) {
    this.pass = pass.code();
    this.columns = columns;
    this.byColumns = runsByColumns(pass);
    this.addresses = new int[this.pass.size()];
    this.values = new Vectors[this.pass.size()];
  }

  /** Each further draft is half as long, if it can be. */
  static Loop write(Pass pass, int draft) {
    for (int columns = mostColumns(pass); ; columns /= 2) {
      LoopWriter writer = new LoopWriter(pass, columns);
      writer.method();
      if (columns == 1 || writer.code.calls() <= MOST_CALLS >> draft) {
        return writer.code.define().inColumnsOf(writer.byColumns ? columns * Species.STEP : 0);
      }
    }
  }

  private static boolean runsByColumns(Pass pass) {
    return pass.code().stream().anyMatch(LoopWriter::staysInRegisters);
  }

  private static boolean staysInRegisters(Instruction line) {
    return line instanceof Pass.Fold || loads(line, Layout.ROW);
  }

  /** The JIT unrolls a straight loop itself, which is enough unless its chains are long. */
  private static int mostColumns(Pass pass) {
    if (runsByColumns(pass)) {
      return MOST_COLUMNS;
    }
    return pass.code().stream().anyMatch(LoopWriter::isChain) ? 2 : 1;
  }

  /** A check is one, from each turn of the loop to the next. */
  private static boolean isChain(Instruction line) {
    return line instanceof Pass.Check
        || (line instanceof Pass.Apply apply && Pass.isLong(apply.op()));
  }

  private void method() {
    int lane = code.and(FROM, code.sum(LANES, code.integer(-1)));
    for (int i = 0, words = 0; i < pass.size(); i++) {
      Instruction line = pass.get(i);
      if (line instanceof Pass.Access access) {
        addresses[i] =
            access.address() == Pass.LISTED ? code.word(words++) : OUT + access.address();
      }
      if (staysInRegisters(line)) {
        addresses[i] = code.sum(addresses[i], lane);
        values[i] = code.load(DOUBLE, addresses[i], columns);
      } else if (loads(line, Layout.CONSTANT)) {
        values[i] = code.load(DOUBLE, addresses[i], 1);
      } else if (line instanceof Pass.Check && alarm == null) {
        alarm = code.variable(DOUBLE, 0);
      }
    }
    code.loop(byColumns ? LANES : code.integer(columns * Species.STEP), this::body);
    for (int i = 0; i < pass.size(); i++) {
      if (pass.get(i) instanceof Pass.Fold) {
        code.store(code.current(values[i]), addresses[i], columns);
      }
    }
    code.end(alarm == null ? null : code.current(alarm).compare("EQ", code.variable(DOUBLE, 0)));
  }

  private void body() {
    Vectors alarms = null;
    for (int i = 0; i < pass.size(); i++) {
      Instruction line = pass.get(i);
      if (loads(line, Layout.TILE)) {
        values[i] = code.load(DOUBLE, cell(i), columns);
      } else if (loads(line, Layout.NOISE)) {
        values[i] = code.load(Element.NARROW_FLOAT, cell(i), columns).convert("F2D", DOUBLE);
      } else if (line instanceof Pass.Literal literal) {
        values[i] = code.constant(DOUBLE, literal.value());
      } else if (line instanceof Pass.Apply apply) {
        List<Vectors> arguments = new ArrayList<>();
        for (int argument : apply.arguments()) {
          arguments.add(values[argument]);
        }
        values[i] = VectorForms.apply(apply.op(), arguments);
      } else if (line instanceof Pass.Store store) {
        code.store(values[store.value()], cell(i), columns);
      } else if (line instanceof Pass.Fold fold) {
        Vectors soFar = code.current(values[i]);
        code.assign(values[i], VectorForms.fold(fold.reduction(), soFar, values[fold.value()]));
      } else if (line instanceof Pass.Check check) {
        Vectors more = VectorForms.alarm(check.domain(), values[check.value()]);
        for (int column = 0; column < more.columns(); column++) {
          alarms = alarms == null ? more.column(column) : alarms.add(more.column(column));
        }
      }
    }
    if (alarm != null && alarms != null) {
      code.assign(alarm, code.current(alarm).add(alarms));
    }
  }

  private int cell(int line) {
    return code.sum(addresses[line], FROM);
  }

  private static boolean loads(Instruction line, Layout layout) {
    return line instanceof Pass.Load load && load.layout() == layout;
  }
}

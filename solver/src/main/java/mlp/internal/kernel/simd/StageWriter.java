package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Assembler.FROM;
import static mlp.internal.kernel.simd.Element.DOUBLE;

/** Writes the loop of one {@link Stage}, which works in a buffer of a few slots. */
final class StageWriter {
  /** The cells of a slot: whole rows at any number of lanes, and all slots fit the first cache. */
  static final int SLOT = 512;

  static final int BUFFER = SLOT * Slot.values().length;

  /** The arguments, which no stage overwrites, what stages hand on, and the result. */
  enum Slot {
    A,
    B,
    U,
    V,
    W,
    RESULT;

    @SuppressWarnings("EnumOrdinal") // Any order would do.
    int start() {
      return ordinal() * SLOT;
    }
  }

  private final Assembler code = new Assembler();

  private StageWriter() {}

  static Loop write(Stage stage) {
    StageWriter writer = new StageWriter();
    Assembler code = writer.code;
    code.loop(code.integer(Species.STEP), () -> stage.write(writer));
    code.end(null);
    return code.define();
  }

  Vectors get(Slot slot) {
    return code.load(DOUBLE, code.sum(FROM, code.integer(slot.start())), 1);
  }

  void set(Slot slot, Vectors value) {
    code.store(value, code.sum(FROM, code.integer(slot.start())), 1);
  }
}

package mlp.internal.kernel.simd;

import org.objectweb.asm.Type;

/** What a vector holds, named as its field in {@link Species}. A narrow one is half as wide. */
enum Element {
  DOUBLE("Double", "D", 1),
  LONG("Long", "J", 1),
  FLOAT("Float", "F", 2),
  INT("Int", "I", 2),
  NARROW_FLOAT("Float", "F", 1),
  NARROW_INT("Int", "I", 1),
  /** The outcome of comparing doubles. */
  MASK("", "Z", 1);

  private final String word;
  private final String descriptor;
  private final int perDouble;

  Element(String word, String descriptor, int perDouble) {
    this.word = word;
    this.descriptor = descriptor;
    this.perDouble = perDouble;
  }

  /** A class of the Vector API. */
  static Type api(String name) {
    return Type.getObjectType("jdk/incubator/vector/".concat(name));
  }

  /** How many a vector holds. */
  int length() {
    return perDouble * Species.STEP;
  }

  Type vector() {
    return api(this == MASK ? "VectorMask" : word.concat("Vector"));
  }

  Type primitive() {
    return Type.getType(descriptor);
  }

  Type array() {
    return Type.getType("[".concat(descriptor));
  }

  /** The method that views another vector's bits as these. */
  String view() {
    return "reinterpretAs".concat(word).concat("s");
  }

  /** The number as the bytecode must hold it. */
  Object box(Number number) {
    return switch (this) {
      case DOUBLE -> Double.valueOf(number.doubleValue());
      case LONG -> Long.valueOf(number.longValue());
      case FLOAT, NARROW_FLOAT -> Float.valueOf(number.floatValue());
      case INT, NARROW_INT, MASK -> Integer.valueOf(number.intValue());
    };
  }
}

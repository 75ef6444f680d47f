package mlp.internal.kernel.simd;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.V17;
import static org.objectweb.asm.Type.INT_TYPE;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes the bytecode of one {@link Loop}. A whole number is named by the slot of its variable.
 *
 * <p>Every vector is cast to its exact class. The JIT then needs no profile to compile it well, and
 * is not misled by the one that the Vector API's own code has gathered from other loops.
 */
final class Assembler {
  // The parameters of Loop.run.
  static final int OUT = 4;
  static final int FROM = 8;
  static final int TO = 9;
  static final int LANES = 10;
  private static final int CELLS = 1;
  private static final int OTHER = 2;
  private static final int WORDS = 3;
  private static final String RUN = "([DLjava/lang/Object;[IIIIIIII)Z";

  static final Type SPECIES = Element.api("VectorSpecies");
  private static final Type CLASS = Type.getType(Class.class);
  private static final String CAST = "(Ljava/lang/Object;)Ljava/lang/Object;";
  private static final String GET_CLASS = Type.getMethodDescriptor(CLASS);
  private static final String LOOP = Type.getInternalName(Loop.class);

  private final ClassWriter file = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final MethodVisitor run;
  private final Map<Object, Vectors> constants = new HashMap<>();
  private int variables = LANES + 1;
  private int calls;

  Assembler() {
    file.visit(V17, ACC_FINAL, LOOP.concat("$Generated"), null, LOOP, null);
    MethodVisitor constructor = file.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(ALOAD, 0);
    constructor.visitMethodInsn(INVOKESPECIAL, LOOP, "<init>", "()V", false);
    constructor.visitInsn(RETURN);
    constructor.visitMaxs(0, 0);
    run = file.visitMethod(0, "run", RUN, null, null);
    Label work = new Label();
    jumpIfLess(FROM, TO, work);
    end(null);
    run.visitLabel(work);
  }

  /** The calls to the Vector API so far. */
  int calls() {
    return calls;
  }

  int integer(int value) {
    run.visitLdcInsn(value);
    return keepInteger();
  }

  int sum(int first, int second) {
    return combine(IADD, first, second);
  }

  int product(int first, int second) {
    return combine(IMUL, first, second);
  }

  int and(int first, int second) {
    return combine(IAND, first, second);
  }

  int word(int index) {
    run.visitVarInsn(ALOAD, WORDS);
    run.visitLdcInsn(index);
    run.visitInsn(IALOAD);
    return keepInteger();
  }

  /** The word whose index a variable holds. */
  int wordAt(int index) {
    run.visitVarInsn(ALOAD, WORDS);
    run.visitVarInsn(ILOAD, index);
    run.visitInsn(IALOAD);
    return keepInteger();
  }

  void advance(int index, int step) {
    run.visitVarInsn(ILOAD, sum(index, step));
    run.visitVarInsn(ISTORE, index);
  }

  /** Runs the body, at least once, until {@link #FROM} has stepped up to {@link #TO}. */
  void loop(int step, Runnable body) {
    Label start = new Label();
    run.visitLabel(start);
    body.run();
    advance(FROM, step);
    jumpIfLess(FROM, TO, start);
  }

  Vectors constant(Element element, Number number) {
    Vectors constant = constants.get(element.box(number));
    if (constant == null) {
      constant = variable(element, number);
      constants.put(element.box(number), constant);
    }
    return constant;
  }

  /** A vector of its own, which may be assigned. */
  Vectors variable(Element element, Number number) {
    pushSpecies(element);
    pushNumber(element.box(number));
    return broadcast(element);
  }

  /** Vectors of doubles side by side, which may be assigned. */
  Vectors zeros(int columns) {
    int[] copies = new int[columns];
    for (int column = 0; column < columns; column++) {
      push(constant(Element.DOUBLE, 0), 0);
      copies[column] = keep(Element.DOUBLE);
    }
    return new Vectors(this, Element.DOUBLE, copies);
  }

  /** A variable that holds a row of the other array, which is a matrix. */
  int matrixRow(int index) {
    run.visitVarInsn(ALOAD, OTHER);
    run.visitTypeInsn(CHECKCAST, "[[D");
    run.visitVarInsn(ILOAD, index);
    run.visitInsn(AALOAD);
    run.visitVarInsn(ASTORE, variables);
    return variables++;
  }

  /** One entry of such a row, in every lane. */
  Vectors entry(int row, int column) {
    pushSpecies(Element.DOUBLE);
    run.visitVarInsn(ALOAD, row);
    run.visitVarInsn(ILOAD, column);
    run.visitInsn(DALOAD);
    return broadcast(Element.DOUBLE);
  }

  /** Vectors side by side: doubles from the cells, ints from the words, or the other's floats. */
  Vectors load(Element element, int address, int columns) {
    int[] loaded = new int[columns];
    for (int column = 0; column < columns; column++) {
      pushSpecies(element);
      pushPlace(element, address, column);
      invokeStatic(element, "fromArray", SPECIES, element.array(), INT_TYPE);
      loaded[column] = keep(element);
    }
    return new Vectors(this, element, loaded);
  }

  void store(Vectors value, int address, int columns) {
    Element element = value.element();
    for (int column = 0; column < columns; column++) {
      push(value, column);
      pushPlace(element, address, column);
      invoke(element.vector(), "intoArray", Type.VOID_TYPE, element.array(), INT_TYPE);
    }
  }

  /** Gives a value that a loop carries its next one. */
  void assign(Vectors carried, Vectors next) {
    for (int column = 0; column < carried.columns(); column++) {
      push(next, column);
      run.visitVarInsn(ASTORE, carried.variable(column));
    }
  }

  /** What a carried value is now. The JIT forgets its class from one turn to the next. */
  Vectors current(Vectors carried) {
    int[] copies = new int[carried.columns()];
    for (int column = 0; column < copies.length; column++) {
      push(carried, column);
      copies[column] = keep(carried.element());
    }
    return new Vectors(this, carried.element(), copies);
  }

  /** Returns whether a mask is all set, or true if there is none. */
  void end(@Nullable Vectors mask) {
    if (mask == null) {
      run.visitLdcInsn(1);
    } else {
      push(mask, 0);
      invoke(Element.MASK.vector(), "allTrue", Type.BOOLEAN_TYPE);
    }
    run.visitInsn(IRETURN);
  }

  /** Loads the class, which the JVM unloads again when the loop is dropped. */
  Loop define() {
    run.visitMaxs(0, 0);
    try {
      Class<?> type =
          MethodHandles.lookup().defineHiddenClass(file.toByteArray(), true).lookupClass();
      return type.asSubclass(Loop.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  void push(Vectors value, int column) {
    run.visitVarInsn(ALOAD, value.variable(column));
  }

  void pushNumber(Object boxed) {
    run.visitLdcInsn(boxed);
  }

  void pushOperator(String name, Type type) {
    String owner = Element.api("VectorOperators").getInternalName();
    run.visitFieldInsn(GETSTATIC, owner, name, type.getDescriptor());
  }

  void pushSpecies(Element element) {
    pushField(element.name(), SPECIES);
  }

  void invoke(Type owner, String method, Type result, Type... parameters) {
    calls++;
    String descriptor = Type.getMethodDescriptor(result, parameters);
    run.visitMethodInsn(INVOKEVIRTUAL, owner.getInternalName(), method, descriptor, false);
  }

  /** Moves the stack's vector to a new variable. JDK 17 boxes a mask that has been cast. */
  int keep(Element element) {
    if (element != Element.MASK) {
      // A cast lets null through, and JDK 21 may fail to unbox what is merged from those two ways.
      run.visitInsn(DUP);
      run.visitMethodInsn(INVOKEVIRTUAL, "java/lang/Object", "getClass", GET_CLASS, false);
      run.visitInsn(POP);
      pushField(element.name().concat("_CLASS"), CLASS);
      run.visitInsn(SWAP);
      run.visitMethodInsn(INVOKEVIRTUAL, CLASS.getInternalName(), "cast", CAST, false);
      run.visitTypeInsn(CHECKCAST, element.vector().getInternalName());
    }
    run.visitVarInsn(ASTORE, variables);
    return variables++;
  }

  private int keepInteger() {
    run.visitVarInsn(ISTORE, variables);
    return variables++;
  }

  private int combine(int instruction, int first, int second) {
    run.visitVarInsn(ILOAD, first);
    run.visitVarInsn(ILOAD, second);
    run.visitInsn(instruction);
    return keepInteger();
  }

  private void jumpIfLess(int first, int second, Label target) {
    run.visitVarInsn(ILOAD, first);
    run.visitVarInsn(ILOAD, second);
    run.visitJumpInsn(IF_ICMPLT, target);
  }

  private Vectors broadcast(Element element) {
    invokeStatic(element, "broadcast", SPECIES, element.primitive());
    return new Vectors(this, element, keep(element));
  }

  private void invokeStatic(Element element, String method, Type... parameters) {
    calls++;
    String descriptor = Type.getMethodDescriptor(element.vector(), parameters);
    run.visitMethodInsn(
        INVOKESTATIC, element.vector().getInternalName(), method, descriptor, false);
  }

  private void pushField(String name, Type type) {
    run.visitFieldInsn(GETSTATIC, Type.getInternalName(Species.class), name, type.getDescriptor());
  }

  private void pushPlace(Element element, int address, int column) {
    if (element.primitive().equals(Type.FLOAT_TYPE)) {
      run.visitVarInsn(ALOAD, OTHER);
      run.visitTypeInsn(CHECKCAST, element.array().getInternalName());
    } else {
      run.visitVarInsn(ALOAD, element == Element.DOUBLE ? CELLS : WORDS);
    }
    run.visitVarInsn(ILOAD, address);
    run.visitLdcInsn(column * element.length());
    run.visitInsn(IADD);
  }
}

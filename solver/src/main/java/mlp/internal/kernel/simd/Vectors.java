package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Element.api;

import java.util.function.IntConsumer;
import org.objectweb.asm.Type;

/**
 * A value in a loop that is being written: a variable for each of the columns that the loop works
 * on side by side, or one for them all. Each method writes the Vector API's call of that name.
 */
final class Vectors {
  private static final Type VECTOR = api("Vector");
  private static final Type BINARY = api("VectorOperators$Binary");
  private static final Type ASSOCIATIVE = api("VectorOperators$Associative");
  private static final Type COMPARISON = api("VectorOperators$Comparison");
  private static final Type CONVERSION = api("VectorOperators$Conversion");

  private final Assembler code;
  private final Element element;
  private final int[] variables;

  Vectors(Assembler code, Element element, int... variables) {
    this.code = code;
    this.element = element;
    this.variables = variables;
  }

  Element element() {
    return element;
  }

  int columns() {
    return variables.length;
  }

  int variable(int column) {
    return variables[column % variables.length];
  }

  Vectors column(int column) {
    return new Vectors(code, element, variable(column));
  }

  /** In a vector like this one. */
  Vectors constant(Number number) {
    return code.constant(element, number);
  }

  Vectors add(Vectors other) {
    return binary("add", other);
  }

  Vectors add(Number number) {
    return add(constant(number));
  }

  Vectors sub(Vectors other) {
    return binary("sub", other);
  }

  Vectors sub(Number number) {
    return sub(constant(number));
  }

  Vectors mul(Vectors other) {
    return binary("mul", other);
  }

  Vectors mul(Number number) {
    return mul(constant(number));
  }

  Vectors div(Vectors other) {
    return binary("div", other);
  }

  Vectors min(Vectors other) {
    return binary("min", other);
  }

  Vectors max(Vectors other) {
    return binary("max", other);
  }

  Vectors and(Number bits) {
    return binary("and", constant(bits));
  }

  Vectors or(Vectors other) {
    return binary("or", other);
  }

  Vectors xor(Vectors other) {
    return operate(element, "lanewise", "XOR", ASSOCIATIVE, BINARY, other);
  }

  Vectors abs() {
    return call(element, "abs", element.vector(), 1, column -> {});
  }

  Vectors sqrt() {
    return call(element, "sqrt", element.vector(), 1, column -> {});
  }

  /** By the name of a shift in VectorOperators. */
  Vectors shift(String operator, int count) {
    IntConsumer arguments =
        column -> {
          code.pushOperator(operator, BINARY);
          code.pushNumber(element.box(count));
        };
    return call(element, "lanewise", element.vector(), 1, arguments, BINARY, element.primitive());
  }

  /** A mask, by the name of a comparison in VectorOperators. */
  Vectors compare(String operator, Vectors other) {
    return operate(Element.MASK, "compare", operator, COMPARISON, COMPARISON, other);
  }

  Vectors blend(Vectors other, Vectors mask) {
    IntConsumer arguments =
        column -> {
          code.push(other, column);
          code.push(mask, column);
        };
    int columns = Math.max(other.columns(), mask.columns());
    return call(
        element, "blend", element.vector(), columns, arguments, VECTOR, Element.MASK.vector());
  }

  Vectors compare(String operator, Number number) {
    return compare(operator, constant(number));
  }

  Vectors blend(Number number, Vectors mask) {
    return blend(constant(number), mask);
  }

  /** These doubles, which must not be negative, with the signs of others. */
  Vectors withSignOf(Vectors other) {
    Vectors signs = other.as(Element.LONG).and(Long.MIN_VALUE);
    return as(Element.LONG).add(signs).as(Element.DOUBLE);
  }

  /** The same bits as other numbers. */
  Vectors as(Element other) {
    return call(other, other.view(), other.vector(), 1, column -> {});
  }

  /** The same numbers in as many other lanes, by the name of a conversion in VectorOperators. */
  Vectors convert(String operator, Element other) {
    IntConsumer arguments =
        column -> {
          code.pushOperator(operator, CONVERSION);
          code.pushSpecies(other);
          code.pushNumber(0);
        };
    return call(
        other, "convertShape", VECTOR, 1, arguments, CONVERSION, Assembler.SPECIES, Type.INT_TYPE);
  }

  private Vectors binary(String method, Vectors other) {
    IntConsumer arguments = column -> code.push(other, column);
    return call(element, method, element.vector(), other.columns(), arguments, VECTOR);
  }

  private Vectors operate(
      Element result, String method, String operator, Type field, Type parameter, Vectors other) {
    IntConsumer arguments =
        column -> {
          code.pushOperator(operator, field);
          code.push(other, column);
        };
    return call(result, method, result.vector(), other.columns(), arguments, parameter, VECTOR);
  }

  private Vectors call(
      Element result,
      String method,
      Type declared,
      int columns,
      IntConsumer arguments,
      Type... parameters) {
    int[] results = new int[Math.max(columns(), columns)];
    for (int column = 0; column < results.length; column++) {
      code.push(this, column);
      arguments.accept(column);
      code.invoke(element.vector(), method, declared, parameters);
      results[column] = code.keep(result);
    }
    return new Vectors(code, result, results);
  }
}

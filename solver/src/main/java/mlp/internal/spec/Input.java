package mlp.internal.spec;

import java.io.Serializable;
import java.util.List;

/** A value as a user gives it. Nobody changes the arrays afterwards. */
public sealed interface Input extends Serializable {
  /** One number. */
  record Scalar(double value) implements Input {}

  /** Text in the formula language. */
  record Formula(String text) implements Input {}

  /** A list of numbers. */
  record Vector(double[] values) implements Input {}

  /** A list with a formula for each entry. */
  record Formulas(List<String> entries) implements Input {}

  /** Rows of formulas. */
  record FormulaMatrix(List<List<String>> rows) implements Input {}

  /** Evenly spaced numbers with both ends, by three formulas. */
  record Range(String from, String to, String count) implements Input {}

  /** A list of rows. */
  record Matrix(double[][] rows) implements Input {}
}

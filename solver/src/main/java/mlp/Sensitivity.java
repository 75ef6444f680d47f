package mlp;

import mlp.internal.answer.Answer;
import mlp.internal.spec.Figures;

/**
 * One derivative of u, with its errors. If it cannot be had, its figures are NaN and {@link
 * Result#warnings} says why.
 */
public final class Sensitivity {
  private final Answer.Sensitivity found;

  Sensitivity(Answer.Sensitivity found) {
    this.found = found;
  }

  /**
   * What u is differentiated by. Entries count from 1, as in formulas.
   *
   * @return a name such as "r", "w[3]", "A[1,2]", "T", "t" or "x[1],x[2]"
   */
  public String by() {
    return found.by();
  }

  /**
   * The estimate of the derivative.
   *
   * @return the value
   */
  public double value() {
    return found.value();
  }

  /**
   * The sampling error of the value.
   *
   * @return one standard deviation
   */
  public double standardError() {
    return found.standardError();
  }

  /**
   * What the error of the value stays below, 95 times in 100.
   *
   * @return the bound; NaN if the error is unknown
   */
  public double errorBound() {
    return found.errorBound();
  }

  /** Returns a line for people, such as {@code by r: -4.59 ± 0.01}. */
  @Override
  public String toString() {
    String error =
        Double.isNaN(errorBound()) ? ", error unknown" : " ± " + Figures.rough(errorBound());
    return "by " + by() + ": " + (Double.isNaN(value()) ? "no value" : Figures.of(value()) + error);
  }
}

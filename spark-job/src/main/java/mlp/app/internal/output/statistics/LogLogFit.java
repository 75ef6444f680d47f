package mlp.app.internal.output.statistics;

import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The least-squares slope of log y against log x. */
public final class LogLogFit {
  private final SimpleRegression regression = new SimpleRegression();

  /** Ignores a point unless x and y are both positive and finite. */
  void add(double x, double y) {
    double logX = StrictMath.log(x);
    double logY = StrictMath.log(y);
    if (Double.isFinite(logX) && Double.isFinite(logY)) {
      regression.addData(logX, logY);
    }
  }

  public int count() {
    return Math.toIntExact(regression.getN());
  }

  /** NaN without two different values of x. */
  public double slope() {
    return regression.getSlope();
  }

  /** The standard error of the slope; NaN below three points. */
  public double standardError() {
    return regression.getSlopeStdErr();
  }
}

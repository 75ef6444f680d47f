package mlp.app.internal.output;

/** The least-squares slope of log y against log x, from running sums in Welford's form. */
final class LogLogFit {
  private int count;
  private double meanX;
  private double meanY;
  private double sumXx;
  private double sumXy;
  private double sumYy;

  /** Leaves out a point that has no place on logarithmic axes. */
  void add(double x, double y) {
    double logX = StrictMath.log(x);
    double logY = StrictMath.log(y);
    if (!Double.isFinite(logX) || !Double.isFinite(logY)) {
      return;
    }
    count++;
    double stepX = logX - meanX;
    double stepY = logY - meanY;
    meanX += stepX / count;
    meanY += stepY / count;
    sumXx += stepX * (logX - meanX);
    sumXy += stepX * (logY - meanY);
    sumYy += stepY * (logY - meanY);
  }

  int count() {
    return count;
  }

  /** NaN until two different x have come. */
  double slope() {
    return sumXx > 0 ? sumXy / sumXx : Double.NaN;
  }

  /** Of the slope, from the scatter about the line; NaN below three points. */
  double standardError() {
    return count < 3
        ? Double.NaN
        : Math.sqrt(Math.max(0, sumYy - slope() * sumXy) / (count - 2) / sumXx);
  }

  Fields toFields() {
    return new Fields()
        .with("slope", slope())
        .with("standard_error", standardError())
        .with("cases", count);
  }

  /** Such as "-0.48 +/- 0.03". */
  String text() {
    if (Double.isNaN(slope())) {
      return Digits.UNKNOWN;
    }
    // Two decimals: Digits.value stops at the second digit of the error that it is given.
    String slope = Digits.value(slope(), 0.1);
    return count < 3 ? slope : slope + " +/- " + Digits.value(standardError(), 0.1);
  }
}

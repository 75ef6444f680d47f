package mlp.app.internal.output.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people to read, in every locale alike. */
public final class Digits {
  /** Stands for a figure that cannot be known. */
  public static final String UNKNOWN = "-";

  private static final int WITHOUT_ERROR = 6;

  private Digits() {}

  /** The fewest digits that read back to the same bits, on any JDK. */
  public static String exact(double number) {
    return NumberOutput.toString(number, true);
  }

  /** A value, up to the place of the second digit of its error. */
  public static String value(double value, double error) {
    if (!Double.isFinite(value) || !Double.isFinite(error)) {
      return significant(value, WITHOUT_ERROR);
    }
    BigDecimal whole = decimal(value);
    if (error == 0) {
      return spell(whole.stripTrailingZeros());
    }
    BigDecimal rounded =
        whole.setScale(round(error, 2, RoundingMode.UP).scale(), RoundingMode.HALF_EVEN);
    return spell(rounded.precision() > 17 ? whole : rounded);
  }

  /** Two digits of an error, rounded up so that a bound stays one. */
  public static String error(double error) {
    return Double.isFinite(error) ? spell(round(error, 2, RoundingMode.UP)) : UNKNOWN;
  }

  public static String significant(double number, int digits) {
    return Double.isFinite(number) ? spell(round(number, digits, RoundingMode.HALF_EVEN)) : UNKNOWN;
  }

  /** A number that is exact but may be long, such as a point of a range; without needless zeros. */
  public static String plain(double number) {
    return Double.isFinite(number)
        ? spell(round(number, 10, RoundingMode.HALF_EVEN).stripTrailingZeros())
        : UNKNOWN;
  }

  /** Such as 1,234,567. */
  public static String count(double count) {
    StringBuilder text = new StringBuilder(Long.toString(Math.round(count)));
    for (int place = text.length() - 3; place > 0; place -= 3) {
      text.insert(place, ',');
    }
    return text.toString();
  }

  /** Such as "0.41 s", "3 min 20 s" or "2 h 5 min". */
  public static String duration(double seconds) {
    if (!(seconds >= 99.5)) {
      return significant(seconds, 2) + " s";
    }
    long whole = Math.round(seconds);
    return whole < 3600
        ? whole / 60 + " min " + whole % 60 + " s"
        : whole / 3600 + " h " + whole % 3600 / 60 + " min";
  }

  private static BigDecimal decimal(double number) {
    return new BigDecimal(exact(number));
  }

  private static BigDecimal round(double number, int digits, RoundingMode mode) {
    if (number == 0) {
      return BigDecimal.ZERO;
    }
    BigDecimal rounded = decimal(number).round(new MathContext(digits, mode));
    return rounded.setScale(rounded.scale() + digits - rounded.precision(), mode);
  }

  private static String spell(BigDecimal number) {
    int exponent = number.precision() - number.scale() - 1;
    if (exponent >= -6 && exponent < 12) {
      return number.toPlainString();
    }
    return number.signum() == 0
        ? "0"
        : number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}

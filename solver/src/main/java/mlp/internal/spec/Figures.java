package mlp.internal.spec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers for messages, the same in any locale and on any JDK. */
public final class Figures {
  private static final int SHOWN_COORDINATES = 6;

  private Figures() {}

  /** Two significant digits. */
  public static String rough(double number) {
    return digits(number, 2);
  }

  /** Six significant digits. */
  public static String of(double number) {
    return digits(number, 6);
  }

  public static String vector(double[] values) {
    return Arrays.stream(values)
        .limit(SHOWN_COORDINATES)
        .mapToObj(Figures::of)
        .collect(Collectors.joining(", ", "(", values.length > SHOWN_COORDINATES ? ", ...)" : ")"));
  }

  private static String digits(double number, int digits) {
    if (!Double.isFinite(number)) {
      return String.valueOf(number);
    }
    BigDecimal rounded = new BigDecimal(number).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 6
        ? rounded.toPlainString()
        : String.format(
            Locale.ROOT, "%se%d", rounded.movePointLeft(exponent).toPlainString(), exponent);
  }
}

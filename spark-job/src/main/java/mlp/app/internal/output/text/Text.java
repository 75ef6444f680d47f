package mlp.app.internal.output.text;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Settings and users' words as text. */
public final class Text {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

  private Text() {}

  /** The value of a setting, with every digit. */
  public static String of(@Nullable Object value) {
    if (value instanceof Double number) {
      return Digits.exact(number);
    }
    if (value instanceof double[] numbers) {
      return of(Arrays.stream(numbers).boxed().toList());
    }
    if (value instanceof Object[] items) {
      return of(Arrays.asList(items));
    }
    if (value instanceof List<?> items) {
      return items.stream().map(Text::of).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> keys) {
      return "{ " + pairs(keys, Text::of) + " }";
    }
    return value == null ? "" : value.toString();
  }

  /** The value of a swept key, without the rounding noise of a range. */
  public static String ofSwept(@Nullable Object value) {
    return value instanceof Double number ? Digits.plain(number) : of(value);
  }

  /** Such as "parameters.a = 1, method.levels = 3". */
  public static String ofCase(Map<String, Object> caseKeys) {
    return pairs(caseKeys, Text::ofSwept);
  }

  private static String pairs(Map<?, ?> keys, Function<@Nullable Object, String> spelling) {
    return keys.entrySet().stream()
        .map(key -> key.getKey() + " = " + spelling.apply(key.getValue()))
        .collect(joining(", "));
  }

  /** Without line breaks, and without the control characters that would steer a terminal. */
  public static String oneLine(String text) {
    return CONTROLS.matcher(text).replaceAll(" ");
  }

  /** One line of at most {@code maxLength} characters. */
  public static String brief(String text, int maxLength) {
    String line = oneLine(text);
    return line.codePointCount(0, line.length()) <= maxLength
        ? line
        : line.substring(0, line.offsetByCodePoints(0, maxLength - 3)) + "...";
  }
}

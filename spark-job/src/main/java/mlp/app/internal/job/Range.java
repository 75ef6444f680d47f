package mlp.app.internal.job;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import mlp.app.internal.table.FileLimits;

/**
 * The values of { from, to, count or step, scale }. They are worked out in decimal, so that the
 * third of 0.1, 0.2, ... is the very 0.3 that a user would type, and finds its checkpoint.
 */
final class Range {
  private static final List<String> KEYS = List.of("from", "to", "count", "step", "scale");
  private static final MathContext LOG_DIGITS = new MathContext(13);

  private final String key;
  private final Value whole;
  private final Map<String, Value> entries;
  private final BigDecimal from;
  private final BigDecimal to;

  private Range(String key, Value whole, Map<String, Value> entries) {
    this.key = key;
    this.whole = whole;
    this.entries = entries;
    Keys.requireOnly(key, "a range", entries, KEYS);
    this.from = decimal("from");
    this.to = decimal("to");
  }

  static List<Value> values(String key, Value whole, Map<String, Value> entries) {
    return new Range(key, whole, entries).values();
  }

  private BigDecimal decimal(String name) {
    Value value = entries.get(name);
    if (value == null) {
      throw whole.error(
          key, "the range lacks '" + name + "'; write { from = 1, to = 2, count = 5 }");
    }
    return value.content() instanceof Long exact
        ? BigDecimal.valueOf(exact)
        : BigDecimal.valueOf(value.number(key));
  }

  private List<Value> values() {
    Value scale = entries.get("scale");
    boolean log = scale != null && scale.isWord("log");
    if (scale != null && !log && !scale.isWord("linear")) {
      throw scale.mustBe(key, "\"linear\" or \"log\"");
    }
    Value count = entries.get("count");
    if (entries.containsKey("step") && (count != null || log)) {
      throw whole.error(
          key, log ? "a log range takes count, not step" : "give count or step, not both");
    }
    if (count == null && !log && (entries.containsKey("step") || Keys.takesWholeNumbers(key))) {
      return stepped(entries.containsKey("step") ? decimal("step") : BigDecimal.ONE);
    }
    if (count == null) {
      throw whole.error(key, "the range lacks 'count', its number of values");
    }
    int size = count.count(key, FileLimits.RESULTS);
    if (size == 1 && from.compareTo(to) != 0) {
      throw count.mustBe(key, "at least 2, to hold both ends of the range");
    }
    if (log && from.signum() * to.signum() <= 0) {
      throw whole.error(key, "a log range cannot reach or cross 0");
    }
    return list(size, i -> i == size - 1 ? to : log ? geometric(i, size - 1) : linear(i, size - 1));
  }

  private List<Value> stepped(BigDecimal step) {
    BigDecimal span = to.subtract(from);
    if (step.signum() == 0 || span.signum() * step.signum() < 0) {
      throw whole.error(key, "a step of " + step + " never leads from " + from + " to " + to);
    }
    BigDecimal steps = span.divideToIntegralValue(step);
    if (steps.compareTo(BigDecimal.valueOf(FileLimits.RESULTS)) >= 0) {
      throw whole.error(key, "the range is " + FileLimits.exceeded(FileLimits.RESULTS, "results"));
    }
    return list(steps.intValue() + 1, i -> from.add(step.multiply(BigDecimal.valueOf(i))));
  }

  private BigDecimal linear(int i, int last) {
    BigDecimal travelled = to.subtract(from).multiply(BigDecimal.valueOf(i));
    return from.multiply(BigDecimal.valueOf(last))
        .add(travelled)
        .divide(BigDecimal.valueOf(last), MathContext.DECIMAL128);
  }

  private BigDecimal geometric(int i, int last) {
    if (i == 0) {
      return from;
    }
    double low = StrictMath.log10(from.abs().doubleValue());
    double high = StrictMath.log10(to.abs().doubleValue());
    double size = Math.min(StrictMath.pow(10, low + (high - low) * i / last), Double.MAX_VALUE);
    return new BigDecimal(from.signum() * size, LOG_DIGITS);
  }

  /** A key that takes whole numbers gets the nearest ones, each once. */
  private List<Value> list(int size, IntFunction<BigDecimal> element) {
    if (!Keys.takesWholeNumbers(key)) {
      return new LazyList<>(size, i -> new Value(element.apply(i).doubleValue(), whole.place()));
    }
    if (from.abs().max(to.abs()).compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw whole.error(key, "the range is above the limit of " + Long.MAX_VALUE);
    }
    long[] rounded = new long[size];
    int kept = 0;
    for (int i = 0; i < size; i++) {
      rounded[kept] = element.apply(i).setScale(0, RoundingMode.HALF_UP).longValue();
      kept += kept > 0 && rounded[kept] == rounded[kept - 1] ? 0 : 1;
    }
    return new LazyList<>(kept, i -> new Value(rounded[i], whole.place()));
  }
}

package mlp.internal.fusion;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.Tape;
import mlp.internal.kernel.Tape.Operand;
import mlp.internal.kernel.Tape.Region;

/**
 * Follows a tape with values in place of memory. Copies vanish, equal values become one, and some
 * rows of a value are computed from those rows of its arguments. No arithmetic is reordered.
 */
final class Trace {
  /** Slices of slices could multiply without end. */
  private static final int MOST_VALUES = 2000;

  private record Signature(TracedValue.Kind kind, int rows, List<TracedValue> arguments) {}

  /** What some rows of memory hold. */
  private record Segment(TracedValue value, int rows) {}

  private record Slice(TracedValue whole, int from, int rows) {}

  private final List<TracedValue> values = new ArrayList<>();
  private final Map<Signature, TracedValue> known = new HashMap<>();
  private final Map<Slice, TracedValue> slices = new HashMap<>();
  private final Map<Region, NavigableMap<Integer, Segment>> memory = new EnumMap<>(Region.class);
  private int draws;

  private Trace() {}

  /** All values, each after its arguments. The draws, checks and writes are what must be done. */
  static List<TracedValue> of(List<Tape.Entry> tape) {
    Trace trace = new Trace();
    for (Tape.Entry entry : tape) {
      trace.follow(entry);
    }
    trace.segments(Region.SUM).forEach(trace::writeBack);
    return trace.values;
  }

  private void writeBack(int row, Segment held) {
    // A plain copy within the sum might read a row that another write has changed.
    Unfit.unless(
        !(held.value().kind instanceof TracedValue.Given given && given.region() == Region.SUM));
    value(new TracedValue.Written(row), held.rows(), List.of(held.value()));
  }

  private void follow(Tape.Entry entry) {
    if (entry instanceof Tape.Mapping step) {
      assign(step.out(), step.arguments(), step.rows(), parts -> map(step.op(), parts));
    } else if (entry instanceof Tape.Copy step) {
      assign(step.out(), List.of(step.from()), step.rows(), parts -> parts.get(0));
    } else if (entry instanceof Tape.Fill step) {
      write(step.out(), 0, new Segment(number(step.value()), step.rows()));
    } else if (entry instanceof Tape.Draw step) {
      TracedValue draw =
          value(new TracedValue.Drawn(step.normal(), draws++), step.rows(), List.of());
      TracedValue drawn =
          step.normal() ? value(new TracedValue.Noise(0), step.rows(), List.of(draw)) : draw;
      write(step.out(), 0, new Segment(drawn, step.rows()));
    } else if (entry instanceof Tape.Finite step) {
      for (Segment part : split(List.of(step.tile()), step.rows(), parts -> parts.get(0))) {
        if (!part.value().isLiteral()) {
          value(new TracedValue.Checked(), part.value().rows, List.of(part.value()));
        }
      }
    } else if (entry instanceof Tape.Folding step) {
      write(step.out(), 0, new Segment(fold(step), 1));
    } else if (entry instanceof Tape.Product step) {
      write(step.out(), 0, new Segment(multiply(step), step.rows()));
    }
  }

  private TracedValue multiply(Tape.Product step) {
    List<Segment> vector = split(List.of(step.a()), step.columns(), parts -> parts.get(0));
    Unfit.unless(vector.get(0).value().rows == step.columns());
    return value(
        new TracedValue.Product(step.matrix()), step.rows(), List.of(vector.get(0).value()));
  }

  private TracedValue fold(Tape.Folding step) {
    boolean dot = step.reduction() == Reduction.DOT;
    Reduction reduction = dot ? Reduction.SUM : step.reduction();
    List<Segment> terms =
        split(
            List.of(step.a(), step.b()),
            step.rows(),
            parts -> dot ? map(Op.MULTIPLY, parts) : parts.get(0));
    Unfit.unless(terms.size() == 1);
    TracedValue term = terms.get(0).value();
    if (step.rows() > 1) {
      return value(new TracedValue.Folded(reduction, step.rows()), 1, List.of(term));
    }
    // Adding to 0 is not idle: it turns −0 into 0.
    return reduction == Reduction.SUM ? map(Op.ADD, List.of(number(0), term)) : term;
  }

  private TracedValue map(Op op, List<TracedValue> arguments) {
    if (op == Op.MULTIPLY_ADD) {
      return map(Op.ADD, List.of(map(Op.MULTIPLY, arguments.subList(0, 2)), arguments.get(2)));
    }
    int one = op == Op.MULTIPLY ? arguments.indexOf(number(1)) : -1;
    if (one >= 0) {
      return arguments.get(1 - one);
    }
    int rows = 1;
    for (TracedValue argument : arguments) {
      rows = Math.max(rows, argument.rows);
    }
    return value(new TracedValue.Mapped(op), rows, arguments);
  }

  private TracedValue number(double number) {
    return value(new TracedValue.Constant(number), 1, List.of());
  }

  private TracedValue value(TracedValue.Kind kind, int rows, List<TracedValue> arguments) {
    Signature signature = new Signature(kind, rows, List.copyOf(arguments));
    TracedValue value = known.get(signature);
    if (value == null) {
      Unfit.unless(values.size() < MOST_VALUES);
      value = new TracedValue(values.size(), kind, rows, signature.arguments());
      values.add(value);
      known.put(signature, value);
    }
    return value;
  }

  private TracedValue slice(TracedValue whole, int from, int rows) {
    if (whole.rows == 1 || whole.rows == rows) {
      return whole;
    } else if (whole.kind instanceof TracedValue.Given given) {
      return value(new TracedValue.Given(given.region(), given.row() + from), rows, List.of());
    } else if (whole.kind instanceof TracedValue.Noise noise) {
      return value(new TracedValue.Noise(noise.row() + from), rows, whole.arguments);
    } else if (whole.kind instanceof TracedValue.Product) {
      return value(new TracedValue.Part(from), rows, List.of(whole));
    } else if (whole.kind instanceof TracedValue.Part rest) {
      return value(new TracedValue.Part(rest.row() + from), rows, whole.arguments);
    }
    TracedValue part = slices.get(new Slice(whole, from, rows));
    if (part == null) {
      List<TracedValue> arguments = new ArrayList<>();
      for (TracedValue argument : whole.arguments) {
        arguments.add(slice(argument, from, rows));
      }
      part = value(whole.kind, rows, arguments);
      slices.put(new Slice(whole, from, rows), part);
    }
    return part;
  }

  private void assign(
      Operand out,
      List<Operand> operands,
      int rows,
      Function<List<TracedValue>, TracedValue> operation) {
    int done = 0;
    for (Segment part : split(operands, rows, operation)) {
      write(out, done, part);
      done += part.rows();
    }
  }

  /** Applies an operation to each stretch of rows over which every operand is one value. */
  private List<Segment> split(
      List<Operand> operands, int rows, Function<List<TracedValue>, TracedValue> operation) {
    TreeSet<Integer> ends = new TreeSet<>(List.of(rows));
    for (Operand operand : operands) {
      if (!operand.repeated()) {
        segments(operand.region())
            .forEach(
                (row, held) -> {
                  ends.add(row - operand.row());
                  ends.add(row + held.rows() - operand.row());
                });
      }
    }
    List<Segment> parts = new ArrayList<>();
    int from = 0;
    for (int to : ends.subSet(1, true, rows, true)) {
      List<TracedValue> arguments = new ArrayList<>();
      for (Operand operand : operands) {
        arguments.add(
            operand.repeated()
                ? read(operand.region(), operand.row(), 1)
                : read(operand.region(), operand.row() + from, to - from));
      }
      parts.add(new Segment(operation.apply(arguments), to - from));
      from = to;
    }
    return parts;
  }

  /** The rows lie within one segment, or within none. */
  private TracedValue read(Region region, int row, int rows) {
    Map.Entry<Integer, Segment> held = segments(region).floorEntry(row);
    if (held != null && row < held.getKey() + held.getValue().rows()) {
      return slice(held.getValue().value(), row - held.getKey(), rows);
    }
    return switch (region) {
      case ONE -> number(1);
      case SCRATCH -> value(new TracedValue.Unset(), 1, List.of());
      default -> value(new TracedValue.Given(region, row), rows, List.of());
    };
  }

  private void write(Operand out, int offset, Segment segment) {
    NavigableMap<Integer, Segment> segments = segments(out.region());
    int from = out.row() + offset;
    cut(segments, from);
    cut(segments, from + segment.rows());
    segments.subMap(from, from + segment.rows()).clear();
    segments.put(from, segment);
  }

  /** Makes a segment start at this row, if one covers it. */
  private void cut(NavigableMap<Integer, Segment> segments, int row) {
    Map.Entry<Integer, Segment> held = segments.lowerEntry(row);
    if (held != null && held.getKey() + held.getValue().rows() > row) {
      TracedValue whole = held.getValue().value();
      int before = row - held.getKey();
      int after = held.getValue().rows() - before;
      segments.put(held.getKey(), new Segment(slice(whole, 0, before), before));
      segments.put(row, new Segment(slice(whole, before, after), after));
    }
  }

  private NavigableMap<Integer, Segment> segments(Region region) {
    return memory.computeIfAbsent(region, unwritten -> new TreeMap<>());
  }
}

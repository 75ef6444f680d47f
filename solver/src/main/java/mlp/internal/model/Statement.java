package mlp.internal.model;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Timeline;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Key;
import org.jspecify.annotations.Nullable;

/**
 * A case's equation as it was read. This JVM keeps the latest ones, so that one reading serves the
 * check and the run, and all the cases that differ only in their point or their method.
 */
record Statement(JobFormulas own, Semilinear equation, Memo memo) {
  /** A choice: the values of a sweep's inner keys, and some megabytes. */
  private static final int MOST_KEPT = 256;

  /** Larger equations may hold matrices, and count as d² over this many. */
  private static final int ENTRIES_OF_ONE = 1 << 14;

  /** Soft, since formulas may hold tables of any size. */
  private static SoftReference<Map<List<Object>, Statement>> recent = new SoftReference<>(null);

  static Statement of(CaseSpec spec, Timeline timeline, double[] start) {
    // Java code may have a state.
    if (spec.equation().code() != null) {
      return read(spec, timeline, start);
    }
    List<Object> name = name(spec, start);
    Statement known = find(name);
    return known != null ? known : keep(name, read(spec, timeline, start));
  }

  private static Statement read(CaseSpec spec, Timeline timeline, double[] start) {
    Operator operator =
        Operator.read(spec, () -> Names.constants(spec.equation()), timeline, start);
    JobFormulas own = new JobFormulas(spec.equation(), spec.process(), operator);
    return new Statement(own, new Semilinear(operator, own, Set.of()), new Memo());
  }

  /** Of the point, only walls and jumps need more than whether it is positive. */
  private static List<Object> name(CaseSpec spec, double[] start) {
    EquationSpec equation = spec.equation();
    boolean readsPoint = spec.process().boundary() != null || spec.process().has(Key.JUMP_RATE);
    return List.of(
        equation,
        // Their order is that of the nodes, and of the errors.
        new ArrayList<>(equation.parameters().keySet()),
        new ArrayList<>(equation.definitions().keySet()),
        spec.process(),
        spec.t(),
        spec.method().isClassic(),
        readsPoint
            ? Arrays.stream(start).boxed().toList()
            : Arrays.stream(start).allMatch(x -> x > 0));
  }

  private static synchronized @Nullable Statement find(List<Object> name) {
    Map<List<Object>, Statement> kept = recent.get();
    return kept == null ? null : kept.get(name);
  }

  private static synchronized Statement keep(List<Object> name, Statement read) {
    Map<List<Object>, Statement> kept = recent.get();
    if (kept == null) {
      kept = new LinkedHashMap<>(16, 0.75f, true);
      recent = new SoftReference<>(kept);
    }
    Statement first = Objects.requireNonNullElse(kept.putIfAbsent(name, read), read);
    long d = read.own.equation().dimension();
    long room = Math.max(1, MOST_KEPT / (1 + d * d / ENTRIES_OF_ONE));
    for (Iterator<Statement> eldest = kept.values().iterator(); kept.size() > room; ) {
      eldest.next();
      eldest.remove();
    }
    return first;
  }
}

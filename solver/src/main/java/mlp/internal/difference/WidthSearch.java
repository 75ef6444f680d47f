package mlp.internal.difference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mlp.internal.estimate.Progression;
import mlp.internal.kernel.Kernel;
import mlp.internal.series.Errand;
import mlp.internal.series.Problem;
import mlp.internal.series.Task;
import mlp.internal.spec.Bytes;

/** Finds the {@link Widths} of a case's directions, as tasks, since each compiles several twins. */
public final class WidthSearch {
  /** Tuned by timing: nanoseconds, most of them for compiling. */
  private static final double WORK = 3e7;

  private final FewSamples trial;
  private final boolean mayBeNarrow;
  private final Map<Direction, Errand> errands = new LinkedHashMap<>();

  /** The problem has no transforms. */
  public WidthSearch(Problem stated, boolean mayBeNarrow) {
    this.trial = new FewSamples(stated);
    this.mayBeNarrow = mayBeNarrow;
  }

  private record Search(FewSamples trial, Direction direction, boolean mayBeNarrow)
      implements Task {
    @Override
    public String name() {
      return "widths "
          + Widths.VERSION
          + " by "
          + direction.name()
          + Twins.name(trial.problem.spec())
          + (mayBeNarrow ? ", narrow" : "");
    }

    @Override
    public boolean isFit() {
      return false;
    }

    /** Like those of other probes, they are not counted. */
    @Override
    public double draws() {
      return 0;
    }

    @Override
    public double work() {
      return WORK;
    }

    @Override
    public double outputBytes() {
      return 1 << 10;
    }

    @Override
    public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
      checkCancelled.run();
      try {
        Widths found = Widths.of(trial, direction, mayBeNarrow);
        found.write(out.optionalText(null));
      } catch (Unavailable none) {
        out.optionalText(none.reason());
      }
    }
  }

  public Progression<Boolean> run(List<Direction> directions) {
    directions.forEach(each -> errands.put(each, new Errand(new Search(trial, each, mayBeNarrow))));
    return directions.isEmpty()
        ? new Progression.Done<>(true)
        : Progression.after(List.copyOf(errands.values()), 0, () -> new Progression.Done<>(true));
  }

  /** Of a direction that has been run. It throws {@link Unavailable}. */
  public Widths of(Direction direction) {
    byte[] result = Objects.requireNonNull(errands.get(direction)).result();
    if (result == null) {
      throw Unavailable.withinBudget("max_seconds ran out; raise method.max_seconds");
    }
    Bytes.Reader in = new Bytes.Reader(result);
    String reason = in.optionalText();
    if (reason != null) {
      throw new Unavailable(reason);
    }
    return Widths.read(in);
  }

  public Widths of(Shifts shifts) {
    return Widths.of(trial, shifts, mayBeNarrow);
  }
}

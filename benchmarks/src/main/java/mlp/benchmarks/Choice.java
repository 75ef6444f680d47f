package mlp.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.app.internal.store.UserException;
import mlp.internal.answer.Forecast;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.run.Runner;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec.Guide;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/** How well the solver knows its costs: in the choice of the guide, and in the forecast of plan. */
final class Choice {
  private static final double LONGEST_SECONDS = Benchmarks.SMOKE ? 1 : 20;
  private static final double WARM_UP_SECONDS = 0.7;

  /** Most of what a forced choice runs has just been compiled for "auto". */
  private static final double FORCED_WARM_UP_SECONDS = 0.15;

  private static final int SMOKE_STRIDE = 10;

  /** Below this, the time of a run is mostly its set-up. */
  private static final double BRIEF_SECONDS = 0.1;

  private final ThreadEngine engine = new ThreadEngine(Runtime.getRuntime().availableProcessors());

  /** One for all jobs, as in a sweep, or each plan would wait for the JIT again. */
  private final Runner planner = Jobs.runner(engine, KernelChoice.SIMD);

  private final List<Row> rows = new ArrayList<>();
  private int refused;

  /** The times of one job; that of a run without an answer is infinite. */
  private record Row(double auto, double bestForced, double forecast) {
    boolean isSolved() {
      return Double.isFinite(auto);
    }

    boolean choseWell() {
      return isSolved() && auto <= 1.5 * bestForced + 1;
    }

    boolean wasForeseen() {
      return forecast <= 3 * auto && auto <= 3 * forecast;
    }
  }

  private Choice() {}

  static void run() throws IOException {
    Choice section = new Choice();
    for (Path file : files()) {
      String name = Launch.ROOT.relativize(file).toString().replace(".toml", "");
      try {
        WarmJob.read(file)
            .filter(job -> !job.spec().method().isClassic())
            .ifPresent(job -> section.compare(name, job));
      } catch (UserException | SpecException refusal) {
        section.refused++;
        Table.row(name, "refused");
      }
    }
    section.summarise();
  }

  private static List<Path> files() throws IOException {
    List<Path> all = new ArrayList<>();
    for (String name : List.of("cases/ordinary", "data")) {
      Path folder = Launch.ROOT.resolve(name);
      if (Files.isDirectory(folder)) {
        try (Stream<Path> files = Files.list(folder)) {
          files.filter(file -> file.toString().endsWith(".toml")).sorted().forEach(all::add);
        }
      }
    }
    String wanted = System.getenv("MLP_JOBS");
    if (wanted != null) {
      Pattern pattern = Pattern.compile(wanted);
      all.removeIf(file -> !pattern.matcher(Launch.ROOT.relativize(file).toString()).find());
      return all;
    }
    return IntStream.range(0, all.size())
        .filter(index -> !Benchmarks.SMOKE || index % SMOKE_STRIDE == 0)
        .mapToObj(all::get)
        .toList();
  }

  private void compare(String name, WarmJob job) {
    Map<Guide, WarmJob> choices = new EnumMap<>(Guide.class);
    choices.put(Guide.AUTO, job.with(Key.GUIDE, Guide.AUTO));
    choices.put(Guide.OFF, job.with(Key.GUIDE, Guide.OFF));
    WarmJob guided = guided(job);
    if (guided != null) {
      choices.put(Guide.ON, guided);
    }
    choices.forEach(
        (guide, choice) ->
            solve(choice, guide == Guide.AUTO ? WARM_UP_SECONDS : FORCED_WARM_UP_SECONDS));
    Map<Guide, WarmJob.Timed> runs = new EnumMap<>(Guide.class);
    double auto = Double.POSITIVE_INFINITY;
    double forced = Double.POSITIVE_INFINITY;
    for (Map.Entry<Guide, WarmJob> choice : choices.entrySet()) {
      double clearlySlower = 1.2 * Math.min(auto, forced) + 0.05;
      WarmJob.Timed run = solve(choice.getValue(), Math.min(clearlySlower, LONGEST_SECONDS));
      runs.put(choice.getKey(), run);
      if (run.isOk() && choice.getKey() == Guide.AUTO) {
        auto = run.seconds();
      } else if (run.isOk()) {
        forced = Math.min(forced, run.seconds());
      }
    }
    boolean solved = Double.isFinite(auto);
    WarmJob free = job.with(Key.GUIDE, Guide.AUTO);
    Row row = new Row(auto, forced, solved ? forecast(free) : Double.NaN);
    if (solved && !row.choseWell()) {
      // It ran first, so it may have paid for compiling what the others then used.
      WarmJob.Timed again = solve(free, auto);
      if (again.isOk() && again.seconds() < auto) {
        runs.put(Guide.AUTO, again);
        row = new Row(again.seconds(), forced, row.forecast());
      }
    }
    rows.add(row);
    Table.row(
        name,
        "auto %-14s off %-14s on %-14s plan/real %5.2f%s%s",
        cell(runs.get(Guide.AUTO)),
        cell(runs.get(Guide.OFF)),
        cell(runs.get(Guide.ON)),
        row.forecast() / row.auto(),
        row.choseWell() ? "" : solved ? "  auto is too slow" : "  auto has no answer",
        !solved || row.wasForeseen() ? "" : "  plan is off");
  }

  private static @Nullable WarmJob guided(WarmJob job) {
    try {
      return job.with(Key.GUIDE, Guide.ON);
    } catch (SpecException refusal) {
      return null;
    }
  }

  private WarmJob.Timed solve(WarmJob job, double limit) {
    return job.with(Key.MAX_SECONDS, limit).solve(engine);
  }

  /** The seconds that plan prints for all cores. */
  private double forecast(WarmJob job) {
    Forecast plan = planner.plan(job.unseen());
    double useful =
        Math.min((double) plan.blocks(), Math.floor(plan.draws() / plan.largestBlockDraws()));
    return plan.coreSeconds() / (useful > 1 ? Math.min(engine.cores(), useful) : 1);
  }

  private static String cell(WarmJob.@Nullable Timed run) {
    if (run == null) {
      return "refused";
    }
    String mark = run.isOk() && run.first().guide() != null ? " guided" : "";
    return String.format(Locale.ROOT, "%s%.2f s%s", run.isOk() ? "" : "> ", run.seconds(), mark);
  }

  private void summarise() {
    Table.heading("In all, but for " + refused + " refused jobs");
    share("auto gives an answer", rows, Row::isSolved);
    share("auto within 1.5 × the best forced choice + 1 s", rows, Row::choseWell);
    List<Row> solved = rows.stream().filter(Row::isSolved).toList();
    share("plan within a factor of 3 of an answer's time", solved, Row::wasForeseen);
    share(
        "  where either is above " + BRIEF_SECONDS + " s",
        solved.stream()
            .filter(row -> row.auto() > BRIEF_SECONDS || row.forecast() > BRIEF_SECONDS)
            .toList(),
        Row::wasForeseen);
  }

  private static void share(String name, List<Row> among, Predicate<Row> test) {
    long count = among.stream().filter(test).count();
    Table.row(name, "%d of %d, %.0f%%", count, among.size(), 100.0 * count / among.size());
  }
}

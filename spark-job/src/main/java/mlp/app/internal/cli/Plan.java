package mlp.app.internal.cli;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mlp.app.internal.job.Workload;
import mlp.app.internal.output.result.Version;
import mlp.app.internal.output.summary.MethodNames;
import mlp.app.internal.table.Cells;
import mlp.internal.answer.Answer;
import mlp.internal.answer.Forecast;
import mlp.internal.difference.Wanted;
import mlp.internal.spec.CaseSpec;

/** The forecasts of a job's cases, added up. Only the first are kept one by one. */
final class Plan {
  private static final int FORMAT = 1;
  private static final int KEPT_CASES = 1000;
  private static final int PRINTED_CASES = 20;
  private static final int KEPT_WARNINGS = 10;

  private final Workload work;
  private final List<Item> items = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private long count;
  private double draws;
  private long blocks;
  private double largestBlock;
  private double coreSeconds;
  private long bytesPerThread;
  private long sensitivities;

  private record Item(Workload.Name name, Forecast forecast) {}

  Plan(Workload work) {
    this.work = work;
  }

  void add(Workload.Name name, CaseSpec spec, Forecast forecast) {
    sensitivities += (long) Wanted.of(spec).names().size() * spec.equation().unknowns().size();
    if (count++ < KEPT_CASES) {
      items.add(new Item(name, forecast));
    }
    draws += forecast.draws();
    blocks += forecast.blocks();
    largestBlock = Math.max(largestBlock, forecast.largestBlockDraws());
    coreSeconds += forecast.coreSeconds();
    bytesPerThread = Math.max(bytesPerThread, forecast.bytesPerThread());
    if (warnings.size() < KEPT_WARNINGS) {
      if (forecast.guideFeatures() != null) {
        work.adviceToShare((int) count - 1).ifPresent(warnings::add);
      }
      warnings.addAll(forecast.warnings());
    }
  }

  Set<String> warnings() {
    return warnings;
  }

  Map<String, Object> toTree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("format", FORMAT);
    tree.put("version", Version.current());
    tree.put("description", String.join("\n", work.description()));
    tree.put("job", work.settings());
    putCost(tree, draws, blocks, largestBlock, coreSeconds);
    tree.put("bytes_per_thread", bytesPerThread);
    tree.put("sensitivity_count", sensitivities);
    tree.put("case_count", count);
    tree.put("cases", items.stream().map(Plan::toTree).toList());
    return tree;
  }

  private static Map<String, Object> toTree(Item item) {
    Forecast forecast = item.forecast();
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("case", item.name().keys());
    tree.put("point", item.name().point());
    putCost(
        tree,
        forecast.draws(),
        forecast.blocks(),
        forecast.largestBlockDraws(),
        forecast.coreSeconds());
    tree.put("samples", forecast.samples());
    tree.put("gradient_form", forecast.gradientForm());
    tree.put("methods", forecast.methods());
    tree.put("guide_features", forecast.guideFeatures());
    tree.put("levels", forecast.levels().stream().map(Plan::toTree).toList());
    tree.put("warnings", forecast.warnings());
    return tree;
  }

  private static Map<String, Object> toTree(Answer.Level level) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("level", level.level());
    tree.put("samples", level.samples());
    tree.put("draws", level.draws());
    return tree;
  }

  private static void putCost(
      Map<String, Object> tree, double draws, long blocks, double largest, double seconds) {
    tree.put("draws", whole(draws));
    tree.put("blocks", blocks);
    tree.put("largest_block_draws", whole(largest));
    tree.put("core_seconds", seconds);
  }

  /** A count is written without a point, as in results.json; NaN becomes null there. */
  private static Number whole(double count) {
    if (count < (double) Long.MAX_VALUE) {
      return Math.round(count);
    }
    return count;
  }

  /**
   * Prints the plan for a person.
   *
   * @param cores 0 if unknown
   * @param partitions 0 if automatic
   */
  void print(PrintStream out, int cores, int partitions) {
    work.description().forEach(out::println);
    out.println();
    if (count == 1) {
      printLevels(out, items.get(0).forecast());
    } else {
      printCases(out);
    }
    out.println();
    out.println("draws       " + amount(draws));
    double useful = Math.max(1, Math.min((double) blocks, Math.floor(draws / largestBlock)));
    String time = duration(coreSeconds) + " on one core of this machine";
    if (cores > 1 && Double.isFinite(coreSeconds * useful)) {
      time += ", " + duration(coreSeconds / Math.min(cores, useful)) + " on " + cores;
    }
    out.println("time        " + (Double.isFinite(coreSeconds) ? "about " + time : "unknown"));
    out.println(
        "blocks      "
            + amount((double) blocks)
            + ", the largest of "
            + amount(largestBlock)
            + " draws");
    out.println(
        ("partitions  " + (partitions == 0 ? "chosen to suit the cores" : "at most " + partitions))
            + (useful > 1 ? "; the blocks can keep up to " + amount(useful) + " cores busy" : ""));
    out.println("memory      " + amount(Math.ceil((double) bytesPerThread / 1e6)) + " MB a thread");
    if (sensitivities > 0) {
      out.println();
      out.println(
          ("The job asks for " + amount((double) sensitivities))
              + (sensitivities == 1 ? " sensitivity" : " sensitivities")
              + (count > 1 ? " over all its results" : "")
              + ". This forecast covers the value alone.");
    }
  }

  private static void printLevels(PrintStream out, Forecast forecast) {
    out.println("m = " + forecast.samples() + "; gradient in " + forecast.gradientForm() + " form");
    List<String> features = forecast.guideFeatures();
    if (!forecast.methods().isEmpty()) {
      boolean fitted = features != null && !features.isEmpty();
      out.println(
          "with "
              + MethodNames.phrase(forecast.methods())
              + (fitted ? ", fitted along " + String.join("; ", features) : ""));
    }
    String row = "%8s  %17s  %21s%n";
    out.printf(Locale.ROOT, row, "level", "samples", "draws");
    for (Answer.Level level : forecast.levels()) {
      out.printf(
          Locale.ROOT,
          row,
          level.level(),
          amount((double) level.samples()),
          amount((double) level.draws()));
    }
  }

  private void printCases(PrintStream out) {
    String row = "%21s  %9s  %s%n";
    out.printf(Locale.ROOT, row, "draws", "blocks", "case");
    boolean points = items.stream().anyMatch(item -> item.name().point() > 1);
    for (Item item : items.subList(0, Math.min(items.size(), PRINTED_CASES))) {
      String name =
          Stream.concat(
                  item.name().keys().entrySet().stream()
                      .map(key -> key.getKey() + " = " + Cells.brief(key.getValue().toString())),
                  points ? Stream.of("point " + item.name().point()) : Stream.empty())
              .collect(Collectors.joining(", "));
      Forecast forecast = item.forecast();
      out.printf(
          Locale.ROOT, row, amount(forecast.draws()), amount((double) forecast.blocks()), name);
    }
    if (count > PRINTED_CASES) {
      out.println("and " + amount((double) (count - PRINTED_CASES)) + " more");
    }
  }

  private static String amount(double count) {
    return Double.isFinite(count)
        ? String.format(Locale.ROOT, count < 1e15 ? "%,.0f" : "%.2e", count)
        : "unknown";
  }

  private static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return "unknown";
    }
    double unit = seconds < 120 ? 1 : seconds < 7200 ? 60 : 3600;
    return new BigDecimal(seconds / unit, new MathContext(2)).toPlainString()
        + (unit == 1 ? " s" : unit == 60 ? " min" : " h");
  }
}

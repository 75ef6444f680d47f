package mlp.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.estimate.Forecasts;
import mlp.internal.estimate.Transforms;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/** Refuses a case that would not fit in memory, under the key that is the cause. */
final class MemoryCheck {
  private static final long MEGABYTE = 1 << 20;

  /** A workspace is one array. */
  private static final long LARGEST_WORKSPACE = 16L << 30;

  /** The n, and with it the m, that the manual suggests for a first classic job. */
  private static final int USUAL_LEVELS = 4;

  /** A key, and the bytes that a thread would take with it at its usual value. */
  private record Remedy(String key, long bytes) {}

  private MemoryCheck() {}

  /** The tiles of one thread. The section is the method's, such as "reference.method.". */
  static void ofSampling(Problem problem, String section, long bytesPerThread) {
    long bytes = new Forecasts(problem).bytesPerThread();
    long limit = Math.min(bytesPerThread, LARGEST_WORKSPACE);
    if (bytes <= limit) {
      return;
    }
    // Tiles are narrower in many dimensions, so they grow less than d does.
    int d = problem.model().dimension();
    double growthWithDimension = (double) d * problem.model().lanes() / Workspace.lanesFor(1);
    String key =
        remedies(problem.spec(), section).stream()
            .min(Comparator.comparingLong(Remedy::bytes))
            .filter(
                best ->
                    best.bytes() <= limit || bytes > growthWithDimension * (double) best.bytes())
            .map(Remedy::key)
            .orElse(Key.DIMENSION.path());
    throw new SpecException(
        key,
        ("the job needs " + (bytes / MEGABYTE + 1) + " MB of memory for each thread, above the")
            + (" limit of " + limit / MEGABYTE + " MB here; lower " + key)
            + (bytes > LARGEST_WORKSPACE ? "" : ", or use fewer threads or a larger heap"));
  }

  /** The first preparation that the job demands. Any other may never be needed. */
  static void ofPreparation(Model model, String section, Heap heap) {
    if (model.remaining() > 0) {
      Transforms.FAMILIES.stream()
          .flatMap(
              family ->
                  family.candidates(model).stream()
                      .filter(each -> each.isRequired() && each.suits(model))
                      .limit(1))
          .forEach(first -> heap.require(first.bytes(model), first.words(), section));
    }
  }

  private static List<Remedy> remedies(CaseSpec spec, String section) {
    Map<String, CaseSpec> usual = new LinkedHashMap<>();
    MethodSpec method = spec.method();
    if (exceeds(spec.steps(), ProcessSpec.CLASSIC_STEPS)) {
      ProcessSpec fewer = spec.process().with(Key.STEPS, ProcessSpec.CLASSIC_STEPS);
      usual.put(
          Key.STEPS.path(), new CaseSpec(spec.equation(), fewer, spec.t(), spec.x(), method, null));
    }
    if (exceeds(method.levels(), USUAL_LEVELS)) {
      usual.put(section + "levels", spec.solvedBy(method.with(Key.LEVELS, USUAL_LEVELS)));
    }
    if (exceeds(method.samples(), USUAL_LEVELS)) {
      usual.put(section + "samples", spec.solvedBy(method.with(Key.SAMPLES, USUAL_LEVELS)));
    }
    List<Remedy> remedies = new ArrayList<>();
    usual.forEach(
        (key, other) -> {
          try {
            remedies.add(
                new Remedy(key, new Forecasts(Problem.unexamined(other)).bytesPerThread()));
          } catch (SpecException refused) {
            // The usual value does not suit this job, so it is no remedy.
          }
        });
    return remedies;
  }

  private static boolean exceeds(@Nullable Integer given, int usual) {
    return given != null && given > usual;
  }
}

package mlp.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import mlp.internal.answer.Answer;
import mlp.internal.cache.AnswerBytes;
import mlp.internal.cache.Cache;
import mlp.internal.engine.Batch;
import mlp.internal.engine.InlineEngine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Fingerprint;

/**
 * Tasks that solve whole cases. A case that turns out to be large is handed back, as an empty part.
 *
 * @param cuts as in {@link PieceBatch}
 * @param shared the preparations that all the cases need
 */
record CaseBatch(
    List<CaseSpec> cases,
    int[] cuts,
    Map<Fingerprint, byte[]> shared,
    KernelChoice choice,
    boolean warnsOfFallback)
    implements Batch {

  /** A fraction of a second on one core. */
  private static final double SMALL_DRAWS = 3e8;

  /** A choice: what a case may take of its time limit here, so that most is left for all cores. */
  private static final double PART_OF_LIMIT = 0.25;

  @Override
  public int tasks() {
    return cuts.length - 1;
  }

  @Override
  public byte[] run(int task, BooleanSupplier cancelled) {
    RunContext context =
        new RunContext(
            new InlineEngine(),
            Cache.NONE,
            choice,
            1,
            new Meter(Progress.NONE),
            cancelled,
            System::nanoTime);
    Kernels.Selection kernel = Kernels.forTask(choice);
    List<TaskOutput.Part> parts = new ArrayList<>();
    for (CaseSpec spec : cases.subList(cuts[task], cuts[task + 1])) {
      shared.forEach(RecentPreparations::put);
      long start = System.nanoTime();
      CaseClock clock = context.startClock(spec, 0);
      RunningCase running = new RunningCase(Problem.of(spec), clock, PART_OF_LIMIT);
      Lockstep alone = new Lockstep(context);
      List<Answer> answers = new ArrayList<>();
      alone.solve(
          running,
          stamped ->
              answers.addAll(stamped.apply(running.stamp(kernel, warnsOfFallback, List.of()))));
      // One that ran out of time on one core may yet finish on all.
      boolean solved = alone.run(SMALL_DRAWS) && !running.outOfTime;
      byte[] bytes = solved ? AnswerBytes.write(answers) : new byte[0];
      parts.add(new TaskOutput.Part(bytes, System.nanoTime() - start));
    }
    return new TaskOutput(kernel.reason(), kernel.kernel().isWarm(), parts).bytes();
  }
}

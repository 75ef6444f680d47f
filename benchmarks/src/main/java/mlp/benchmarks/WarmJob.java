package mlp.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import mlp.Status;
import mlp.app.internal.job.Job;
import mlp.app.internal.store.Folder;
import mlp.internal.answer.Answer;
import mlp.internal.cache.Fingerprints;
import mlp.internal.engine.Engine;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.run.Cases;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;

/** The one case of a job file, solved in this JVM. Its runs share compiled code, but no fits. */
record WarmJob(CaseSpec spec) {
  private static final AtomicInteger RUNS = new AtomicInteger();
  private static final long BYTES_PER_THREAD =
      Runtime.getRuntime().maxMemory() / 2 / Runtime.getRuntime().availableProcessors();

  /** The answers of a run, and its time on the wall's clock. */
  record Timed(double seconds, List<Answer> answers) {
    boolean isOk() {
      return answers.stream().allMatch(answer -> answer.status() == Status.OK);
    }

    Answer first() {
      return answers.get(0);
    }
  }

  /** Empty for a sweep, or for several points. */
  static Optional<WarmJob> read(Path file) {
    return read(file.toString(), List.of());
  }

  /** Of a file or an example, with settings as for {@code --set}. */
  static Optional<WarmJob> read(String job, List<String> settings) {
    List<CaseSpec> cases =
        Job.read(job, settings, Folder.at(""), warning -> {}).check(BYTES_PER_THREAD).cases();
    return cases.size() == 1 ? Optional.of(new WarmJob(cases.get(0))) : Optional.empty();
  }

  /** Throws SpecException if the solver refuses this setting of the method. */
  WarmJob with(Key key, Object value) {
    CaseSpec changed = spec.solvedBy(spec.method().with(key, value));
    Cases.check(changed, BYTES_PER_THREAD);
    return new WarmJob(changed);
  }

  Timed solve(Engine engine) {
    List<CaseSpec> cases = List.of(unseen());
    List<Answer> answers = new ArrayList<>();
    long start = System.nanoTime();
    Jobs.runner(engine, KernelChoice.SIMD).solve(cases, (index, found) -> answers.addAll(found));
    return new Timed((System.nanoTime() - start) / 1e9, answers);
  }

  /** The JVM remembers fits by the case's fingerprint, which an unused parameter changes. */
  CaseSpec unseen() {
    EquationSpec old = spec.equation();
    Map<String, Input> parameters = new LinkedHashMap<>(old.parameters());
    parameters.put("benchmark_run", new Input.Scalar(RUNS.incrementAndGet()));
    EquationSpec equation =
        new EquationSpec(
            old.dimension(),
            old.horizon(),
            old.forward(),
            old.unknowns(),
            old.f(),
            old.g(),
            old.code(),
            parameters,
            old.definitions());
    CaseSpec renamed =
        new CaseSpec(equation, spec.process(), spec.t(), spec.x(), spec.method(), null);
    if (Fingerprints.preparation(renamed).equals(Fingerprints.preparation(spec))) {
      throw new IllegalStateException("this run would find the fits of an earlier one");
    }
    return renamed;
  }
}

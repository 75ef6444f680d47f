package mlp.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import mlp.internal.answer.Answer;
import mlp.internal.estimate.Estimation;
import mlp.internal.kernel.Kernels;
import mlp.internal.process.Pairing;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Fingerprint;

/**
 * Solves many cases with every core busy. Small ones are packed whole into tasks; large ones are
 * split into blocks and advance in lockstep. A case has the same bits either way.
 */
final class Sweep {
  private static final double GUESSED_CASES_PER_SECOND = 8;
  private static final double GUESSED_DRAWS_PER_CASE = 1e6;

  /** The cases in a wave or in lockstep, and the rows of their estimates: the driver holds them. */
  private static final int PACKED_CASES = 2048;

  private static final int LOCKSTEP_CASES = 256;
  private static final int LOCKSTEP_ROWS = 1 << 17;

  private final Site site;
  private final List<CaseSpec> cases;
  private final IntFunction<List<String>> notes;
  private final Runner.Sink sink;
  private final List<Integer> large = new ArrayList<>();

  /** {@code notes} gives the warnings that a case starts with. */
  Sweep(Site site, List<CaseSpec> cases, IntFunction<List<String>> notes, Runner.Sink sink) {
    this.site = site;
    this.cases = cases;
    this.notes = notes;
    this.sink = sink;
  }

  void run() {
    site.meter().begin(cases.size());
    List<Integer> open = new ArrayList<>();
    for (int index = 0; index < cases.size(); index++) {
      site.throwIfStopped();
      byte[] stored = site.cache().isNone() ? null : site.cache().get(key(cases.get(index)));
      if (stored != null) {
        deliver(index, AnswerBytes.read(stored), true);
      } else {
        (notes.apply(index).isEmpty() ? open : large).add(index);
      }
    }
    // With few cases, blocks keep the cores busier, and they stay in the cache for a later run.
    if (open.size() >= 8 * site.engine().cores()) {
      pack(open);
    } else {
      large.addAll(open);
    }
    large.sort(null);
    split();
    site.meter().report();
  }

  private void pack(List<Integer> open) {
    site.kernel().kernel().expect(open.size() * GUESSED_DRAWS_PER_CASE);
    Pace pace = new Pace(GUESSED_CASES_PER_SECOND, site.partitions());
    for (int first = 0; first < open.size(); ) {
      int cores = site.engine().cores();
      double most =
          Math.min(Math.max(PACKED_CASES, 16 * cores), Math.max(cores, pace.waveWork(cores)));
      List<CaseSpec> specs = new ArrayList<>();
      for (long bytes = 0;
          first + specs.size() < open.size() && specs.size() < most && bytes < site.waveBytes(); ) {
        CaseSpec spec = cases.get(open.get(first + specs.size()));
        specs.add(spec);
        bytes += 4L * Double.BYTES * (rows(spec) + 64);
      }
      solveWhole(open.subList(first, first + specs.size()), specs, pace);
      first += specs.size();
    }
  }

  private void solveWhole(List<Integer> indices, List<CaseSpec> specs, Pace pace) {
    double[] ones = new double[specs.size()];
    Arrays.fill(ones, 1);
    int[] cuts = pace.cut(ones, site.engine().cores());
    Engine.Sink receiver =
        (task, output) -> {
          Report report = Report.read(output);
          site.admit(report.fallback());
          pace.record(report.parts().size(), report.nanos());
          for (int i = cuts[task]; i < cuts[task + 1]; i++) {
            byte[] part = report.parts().get(i - cuts[task]).bytes();
            if (part.length == 0) {
              large.add(indices.get(i));
            } else {
              store(specs.get(i), part);
              deliver(indices.get(i), AnswerBytes.read(part), false);
            }
          }
        };
    CaseBatch batch = new CaseBatch(specs, cuts, site.choice(), site.warnsOfFallback());
    site.engine().run(batch, specs.size() + " cases", receiver, site::poll);
    site.throwIfStopped();
    pace.endWave();
  }

  private void split() {
    Lockstep lockstep = new Lockstep(site);
    long heldRows = 0;
    for (int index : large) {
      CaseSpec spec = cases.get(index);
      // A case with a time limit runs alone, so that the time is its own.
      boolean alone = spec.method().maxSeconds() != null;
      if (alone || lockstep.size() >= LOCKSTEP_CASES || heldRows >= LOCKSTEP_ROWS) {
        lockstep.run(Double.POSITIVE_INFINITY);
        heldRows = 0;
      }
      join(lockstep, index, spec);
      heldRows += alone ? LOCKSTEP_ROWS : rows(spec) * spec.method().repeats();
    }
    lockstep.run(Double.POSITIVE_INFINITY);
  }

  private void join(Lockstep lockstep, int index, CaseSpec spec) {
    Ongoing ongoing = new Ongoing(spec);
    Kernels.Selection kernel = site.kernel();
    lockstep.add(
        ongoing,
        Estimation.start(ongoing.problem, () -> lockstep.worker(ongoing, Pairing.NONE)),
        average -> {
          List<Answer> answers =
              average.answers(ongoing.stamp(kernel, site.warnsOfFallback(), notes.apply(index)));
          if (!ongoing.outOfTime && notes.apply(index).isEmpty()) {
            store(spec, AnswerBytes.write(answers));
          }
          site.meter().finishCase();
          sink.accept(index, answers);
        });
  }

  private void deliver(int index, List<Answer> answers, boolean fromCache) {
    site.meter().add(answers.get(0).draws(), fromCache);
    site.meter().finishCase();
    sink.accept(index, answers);
  }

  private void store(CaseSpec spec, byte[] answers) {
    if (!site.cache().isNone()) {
      site.cache().put(key(spec), answers);
    }
  }

  private static Fingerprint key(CaseSpec spec) {
    return Cases.fingerprint(spec).and("answers");
  }

  private static long rows(CaseSpec spec) {
    return (1L + spec.equation().dimension()) * spec.equation().unknowns().size();
  }
}

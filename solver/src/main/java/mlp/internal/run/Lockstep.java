package mlp.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import mlp.internal.estimate.Step;
import mlp.internal.plan.Round;
import mlp.internal.plan.Worker;
import mlp.internal.process.Pairing;
import org.jspecify.annotations.Nullable;

/** Advances several cases together, so that their rounds share the engine's waves. */
final class Lockstep {
  /** A case, where it stands, and who wants its result. */
  private static final class Member<T> {
    final Ongoing ongoing;
    final Consumer<T> whenDone;
    Step<T> step;
    double expectedDraws = Double.POSITIVE_INFINITY;

    Member(Ongoing ongoing, Step<T> step, Consumer<T> whenDone) {
      this.ongoing = ongoing;
      this.step = step;
      this.whenDone = whenDone;
    }

    /** Delivers the result if there is one, and else returns the rounds that it waits for. */
    @Nullable List<Round> rounds() {
      if (step instanceof Step.Waiting<T> waiting) {
        double now = waiting.rounds().stream().mapToDouble(Round::draws).sum();
        expectedDraws = ongoing.finishedDraws + now + waiting.laterDraws();
        return waiting.rounds();
      }
      whenDone.accept(((Step.Done<T>) step).result());
      return null;
    }

    void advance() {
      step = ((Step.Waiting<T>) step).next().get();
    }
  }

  private final Site site;
  private final Dispatcher dispatcher;
  private final List<Member<?>> members = new ArrayList<>();

  // The driver puts opened samples together for one case at a time, to bound its memory.
  private @Nullable Ongoing assembling;
  private @Nullable Workers workers;

  Lockstep(Site site) {
    this.site = site;
    this.dispatcher = new Dispatcher(site);
  }

  <T> void add(Ongoing ongoing, Step<T> step, Consumer<T> whenDone) {
    members.add(new Member<>(ongoing, step, whenDone));
  }

  int size() {
    return members.size();
  }

  @SuppressWarnings("ReferenceEquality") // Equal cases are still different runs.
  Worker worker(Ongoing ongoing, Pairing pairing) {
    if (workers == null || ongoing != assembling) {
      assembling = ongoing;
      workers = new Workers(ongoing.problem, site.kernel().kernel(), site.stop());
    }
    return workers.get(pairing);
  }

  /**
   * Runs all the cases to their ends.
   *
   * @return false, leaving the rest undone, as soon as a case expects to take more draws than this
   */
  boolean run(double mostDraws) {
    site.meter().follow(this::casesDone);
    while (!members.isEmpty()) {
      List<Assembly> assemblies = new ArrayList<>();
      for (Member<?> member : List.copyOf(members)) {
        List<Round> rounds = member.rounds();
        if (rounds == null) {
          members.remove(member);
          continue;
        }
        if (member.expectedDraws > mostDraws) {
          members.clear();
          return false;
        }
        Ongoing owner = member.ongoing;
        for (Round round : rounds) {
          assemblies.add(
              new Assembly(owner, round, site.cache(), site.meter(), p -> worker(owner, p)));
        }
      }
      dispatcher.run(assemblies);
      members.forEach(Member::advance);
    }
    return true;
  }

  private double casesDone() {
    double done = 0;
    for (Member<?> member : members) {
      done += Math.min(1, member.ongoing.finishedDraws / Math.max(1, member.expectedDraws));
    }
    return done;
  }
}

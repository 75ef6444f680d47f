package mlp.internal.run;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import mlp.internal.cache.Fingerprints;
import mlp.internal.estimate.Fitter;
import mlp.internal.series.Problem;
import mlp.internal.spec.Fingerprint;
import mlp.internal.transform.guide.Fit;
import mlp.internal.transform.guide.Guide;
import org.jspecify.annotations.Nullable;

/**
 * Fits the guide on the thread that runs the case, unless the checkpoint or this JVM has the fit.
 */
final class CachedFitter implements Fitter {
  /** The cases of a sweep over seeds or tolerances, and the repeats of a case, share one fit. */
  private static final int RECENT_FITS = 16;

  private static final Map<Fingerprint, byte[]> RECENT =
      Collections.synchronizedMap(new LinkedHashMap<>());

  private final RunContext context;
  private final RunningCase running;

  CachedFitter(RunContext context, RunningCase running) {
    this.context = context;
    this.running = running;
  }

  @Override
  public @Nullable Fit fit(Problem problem, boolean enriched) {
    Fingerprint key =
        Fingerprints.guide(problem.spec())
            .and("fit " + Fit.VERSION + (enriched ? ", enriched, " : ", ") + problem.name());
    byte[] stored = context.cache().get(key);
    byte[] bytes = stored != null ? stored : RECENT.get(key);
    if (bytes == null) {
      bytes = compute(problem, enriched);
      if (bytes == null) {
        return null;
      }
      RECENT.put(key, bytes);
      synchronized (RECENT) {
        if (RECENT.size() > RECENT_FITS) {
          RECENT.remove(RECENT.keySet().iterator().next());
        }
      }
    }
    if (stored == null) {
      context.cache().put(key, bytes);
    }
    return bytes.length == 0 ? null : Fit.read(bytes);
  }

  /** Empty if no guess was found, and null if the case's time ran out. */
  private byte @Nullable [] compute(Problem problem, boolean enriched) {
    long start = System.nanoTime();
    double secondsLeft = running.secondsLeft();
    context.kernel().kernel().expect(Double.POSITIVE_INFINITY);
    try {
      Fit fit =
          Guide.fit(
              problem.model(),
              enriched,
              context.kernel().kernel(),
              round -> {
                context.meter().fitting(round);
                if (context.stop().getAsBoolean()
                    || (System.nanoTime() - start) / 1e9 > secondsLeft) {
                  throw new CancellationException();
                }
              });
      return fit == null ? new byte[0] : fit.bytes();
    } catch (CancellationException cancelled) {
      context.throwIfStopped();
      running.outOfTime = true;
      return null;
    } finally {
      running.seconds += (System.nanoTime() - start) / 1e9;
    }
  }
}

package mlp.internal.operator;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.Elementary;

/** Some {@link Lean}s, each with its share of the paths. */
public final class Mixture {
  /** A share is relative to the others. */
  public record Part(double share, Lean lean) {}

  /** Derived: a term this far below the largest, in its logarithm, is lost in rounding. */
  private static final double NEGLIGIBLE = 40;

  private final List<Part> parts;
  private final double[] cumulated;
  private final double[] logShares;

  public Mixture(List<Part> parts) {
    double total = 0;
    for (Part part : parts) {
      total += part.share;
    }
    this.parts = times(parts, 1 / total);
    this.cumulated = new double[parts.size()];
    this.logShares = new double[parts.size()];
    for (int i = 0; i < cumulated.length; i++) {
      cumulated[i] = (i == 0 ? 0 : cumulated[i - 1]) + this.parts.get(i).share;
      logShares[i] = Elementary.log(this.parts.get(i).share);
    }
  }

  public static Mixture of(Lean lean) {
    return new Mixture(List.of(new Part(1, lean)));
  }

  private static List<Part> times(List<Part> parts, double factor) {
    return parts.stream().map(part -> new Part(factor * part.share, part.lean)).toList();
  }

  /** Their shares add up to 1. */
  public List<Part> parts() {
    return parts;
  }

  /** Its parts, with shares that add up to so much. */
  public List<Part> parts(double share) {
    return times(parts, share);
  }

  /** With another one, which takes a share of the paths. */
  public Mixture beside(Mixture other, double share) {
    List<Part> both = new ArrayList<>(parts(1 - share));
    both.addAll(other.parts(share));
    return new Mixture(both);
  }

  public Lean pick(double uniform) {
    int low = 0;
    int high = cumulated.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (uniform < cumulated[middle]) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return parts.get(low).lean;
  }

  /** The logarithm of a path's weight: its own density over this one. */
  public double logWeight(double[] latent, double part) {
    double largest = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int i = 0; i < logShares.length; i++) {
      double term = logShares[i] + parts.get(i).lean.logRatio(latent, part);
      if (term > largest) {
        sum = 1 + (term - largest > NEGLIGIBLE ? 0 : sum * Elementary.exp(largest - term));
        largest = term;
      } else if (largest - term < NEGLIGIBLE) {
        sum += Elementary.exp(term - largest);
      }
    }
    return -largest - Elementary.log(sum);
  }
}

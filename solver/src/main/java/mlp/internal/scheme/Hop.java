package mlp.internal.scheme;

import java.io.Serializable;

/** One step down into a sample: the tiles [from, to) of one of its {@link Term#means}. */
public record Hop(int mean, long from, long to) implements Serializable {
  /** Where a range of tiles is cut in two. */
  public static long middle(long from, long to) {
    return from + (to - from) / 2;
  }

  /** The tiles that a mean takes at so many points, sample after sample with no lane left idle. */
  public static long tiles(Mean mean, int points, int lanes) {
    return (((long) mean.count()) * points + lanes - 1) / lanes;
  }

  /** The samples in a range of those tiles. */
  public static long samples(Mean mean, int points, int lanes, long from, long to) {
    return Math.min(to * lanes, ((long) mean.count()) * points) - from * lanes;
  }
}

package mlp.internal.block;

import java.io.Serializable;
import mlp.internal.kernel.StreamKey;
import mlp.internal.path.Pairing;
import mlp.internal.quasi.Points;
import mlp.internal.scheme.Scheme;
import org.jspecify.annotations.Nullable;

/**
 * A run of the samples of one top-level term.
 *
 * @param repeat which of the independent realisations it belongs to
 * @param term an index of {@link Scheme#term}
 * @param points null for random ones
 */
public record Block(
    Scheme.Variant variant, int repeat, int term, long first, long count, @Nullable Points points)
    implements Serializable {
  /** Of random points. */
  public Block(Scheme.Variant variant, int repeat, int term, long first, long count) {
    this(variant, repeat, term, first, count, null);
  }

  /** What all quasi-random blocks of its series share. */
  StreamKey seriesKey(long seed) {
    return new Block(variant, repeat, term, 0, 0).key(seed).child(1L << 61);
  }

  public StreamKey key(long seed) {
    StreamKey key = StreamKey.of(seed).child(repeat).child(term).child(first);
    // Each resolution of automatic steps, and each difference of two, is sampled independently.
    return variant.cells() == 0
        ? key
        : key.child(1L << 62)
            .child(variant.cells())
            .child(variant.pairing() == Pairing.NONE ? 0 : 1);
  }

  /** Its name in a checkpoint, among the blocks of one case. */
  public String name() {
    String scheme = variant.classic() ? "classic" : variant.mirrored() ? "mirrored" : "coupled";
    return String.join(
        " ",
        points == null ? scheme : scheme + " " + points.name(),
        Integer.toString(variant.samples()),
        variant.pairing().name() + (variant.cells() == 0 ? "" : " in " + variant.cells()),
        Integer.toString(repeat),
        Integer.toString(term),
        Long.toString(first),
        Long.toString(count));
  }
}

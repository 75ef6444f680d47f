package mlp.internal.block;

/**
 * Cuts the samples of a term into blocks. The cuts depend on the term alone, so a longer run has
 * the blocks of a shorter one. Blocks start small, for pilots, and grow, so that they stay few.
 */
public final class BlockSizes {
  private static final long LEAST_SAMPLES = 16;
  private static final double SMALL_DRAWS = 1 << 16;
  private static final double TILE_DRAWS = 1 << 21;
  private static final double FULL_DRAWS = 1 << 24;

  /** A full block does this much work for each number of its result. */
  private static final double DRAWS_PER_ROW = 1 << 14;

  /** The first block of quasi-random points: a whole tile at any width. */
  private static final long LEAST_POINTS = 256;

  private final boolean doubles;
  private final long small;
  private final long full;

  /** A tile takes as long however few of its lanes are used, so a block fills so many if it can. */
  public BlockSizes(double drawsPerSample, int resultRows, int lanes) {
    this(drawsPerSample, resultRows, lanes, false);
  }

  /**
   * Quasi-random points are even only in powers of two, so with {@code doubles} counts round up to
   * those.
   */
  public BlockSizes(double drawsPerSample, int resultRows, int lanes, boolean doubles) {
    this.doubles = doubles;
    small =
        Math.max(
            samplesIn(SMALL_DRAWS, drawsPerSample),
            Math.min(lanes, samplesIn(TILE_DRAWS, drawsPerSample)));
    full = samplesIn(Math.max(FULL_DRAWS, DRAWS_PER_ROW * resultRows), drawsPerSample);
  }

  private static long samplesIn(double draws, double drawsPerSample) {
    return Math.max(LEAST_SAMPLES, Long.highestOneBit((long) (draws / drawsPerSample)));
  }

  /** The size of the block that holds this sample: a power of two that divides its start. */
  public long sizeAt(long sample) {
    long growing = Math.min(full, Long.highestOneBit(sample / 8));
    long size = Math.max(Math.max(small, growing), Long.highestOneBit(sample / 1024));
    return doubles ? Math.max(LEAST_POINTS, Math.min(size, Long.highestOneBit(sample))) : size;
  }

  /** The largest count of whole blocks' samples that is not above this one. */
  public long roundDown(long samples) {
    return samples - samples % sizeAt(samples);
  }

  public long roundUp(long samples) {
    if (doubles && samples > LEAST_POINTS) {
      return 2 * Long.highestOneBit(samples - 1);
    }
    return samples == 0 ? 0 : roundDown(samples - 1) + sizeAt(samples - 1);
  }
}

package mlp.internal.fusion;

import mlp.internal.kernel.Tape;

/**
 * Where a tile of a fused sample starts. Noise counts from the start of its array, as constants do.
 *
 * @param offset in cells
 * @param oneRow whether it is a single row, which stands for that row repeated
 */
record Address(Tape.Region region, int offset, boolean oneRow) {}

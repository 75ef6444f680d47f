/** Whole-tile arithmetic and random numbers, with the same bits on every kernel. */
@NullMarked
package mlp.internal.kernel;

import org.jspecify.annotations.NullMarked;

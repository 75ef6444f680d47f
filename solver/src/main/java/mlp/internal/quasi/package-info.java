/** Quasi-random points: their sequence, its scramblings, and the order of a path's numbers. */
@NullMarked
package mlp.internal.quasi;

import org.jspecify.annotations.NullMarked;

/**
 * Finds a guess by differences on a grid: in one or two features, or in each coordinate of a sum.
 */
@NullMarked
package mlp.internal.transform.guide.grid;

import org.jspecify.annotations.NullMarked;

/** Blocks of top-level samples: how they are cut, computed and merged. */
@NullMarked
package mlp.internal.block;

import org.jspecify.annotations.NullMarked;

/** Diffusions, each with its gradient weight: the pair (X, Z) of the paper's Setting 2.1. */
@NullMarked
package mlp.internal.process;

import org.jspecify.annotations.NullMarked;
